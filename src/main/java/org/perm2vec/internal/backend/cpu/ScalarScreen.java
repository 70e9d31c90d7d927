package org.perm2vec.internal.backend.cpu;

import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.LinearScreen;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.simd.Exact;

/** Scores with a {@link LinearScreen} in plain loops. It defines the order of the sums. */
final class ScalarScreen extends CpuScorer {
    private final ParityCheck h;
    private final int[] own;
    private final Group.Cursor cursor;
    private final LinearScreen screen;
    private final float[] permuted;

    ScalarScreen(Code code, RankNetwork network) {
        h = network.graph();
        own = h.ownColumns();
        cursor = code.permutations().cursor();
        screen = LinearScreen.of(network);
        permuted = new float[h.n()];
    }

    @Override
    void scoreRows(float[] llr, Trials trials, int first, int rows, float[] out) {
        for (int pair = 0; pair < rows * trials.each(); pair++) {
            int row = first + pair / trials.each();
            int start = cursor.seek(trials.permutation(row, pair % trials.each()));
            for (int i = 0; i < permuted.length; i++) {
                permuted[i] = Exact.clamp(llr[trials.words()[row] * permuted.length + cursor.sources()[start + i]]);
            }
            out[pair] = score();
        }
    }

    private float score() {
        float sum = screen.constant();
        for (int i = 0; i < permuted.length; i++) {
            sum = Math.fma(screen.columnWeight()[i], Exact.exp(-0.5f * Math.abs(permuted[i])), sum);
        }
        for (int r = 0; r < own.length; r++) {
            boolean failed = false;
            for (int e = h.rowStart(r); e < h.rowStart(r + 1); e++) {
                failed ^= permuted[h.column(e)] < 0;
            }
            if (failed) {
                float a = Math.abs(permuted[Math.max(own[r], 0)]);
                float rest = Math.fma(screen.failedDecay()[r], Exact.exp(-0.5f * a), screen.failed()[r]);
                sum += Math.fma(screen.failedCost()[r], a, rest);
            }
        }
        return sum;
    }
}
