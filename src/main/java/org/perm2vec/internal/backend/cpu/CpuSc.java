package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.PermutationTable;

/** Runs successive cancellation on a batch's words, with any word and permutation in each lane. */
sealed class CpuSc implements PathRunner permits VectorSc {
    final CpuBatch batch;
    final int n;
    final Group.Cursor permutations;

    private final ScTree tree;
    private final ScRows rows;
    private final BitVector permuted;
    private final BitVector signs;
    private final BitVector flips;
    private final int[] laneRows;
    private final int[] laneTrials;

    /** {@code rows} must have at least {@link ScRows#packed} free rows. */
    CpuSc(CpuBatch batch, Group group, ScTree tree, ScRows rows) {
        this.batch = batch;
        this.tree = tree;
        this.rows = rows;
        n = tree.n();
        permutations = tree.cursor(group);
        permuted = new BitVector(n);
        signs = new BitVector(n);
        flips = new BitVector(n);
        laneRows = new int[rows.lanes];
        laneTrials = new int[rows.lanes];
    }

    @Override
    public final void attempt(Trials trials) {
        run(trials, permutations, null);
    }

    @Override
    public final boolean attempt(Trials trials, PermutationTable made) {
        run(trials, tree.cursor(made), null);
        return true;
    }

    @Override
    public final void label(Trials trials, byte[] labels) {
        Arrays.fill(labels, 0, trials.rows() * trials.labelBytes(), (byte) 0);
        run(trials, permutations, labels);
    }

    /**
     * Decodes the trials, whose permutation numbers refer to {@code table}. Without labels, the outputs become
     * candidates.
     */
    void run(Trials trials, Group.Cursor table, byte @Nullable [] labels) {
        runEach(trials, 0, table, labels);
    }

    /** Does {@link #run} for the rows of the trials from {@code first} on, with one trial in each lane. */
    final void runEach(Trials trials, int first, Group.Cursor table, byte @Nullable [] labels) {
        int end = trials.rows();
        for (int row = first, j = 0, step = 1; row < end; step++) {
            Stopping.checkAt(step);
            int lanes = 0;
            for (; lanes < rows.lanes && row < end; lanes++) {
                laneRows[lanes] = row;
                laneTrials[lanes] = j;
                rows.load(
                        lanes,
                        batch.llr(),
                        trials.words()[row] * n,
                        table.sources(),
                        table.seek(trials.permutation(row, j)));
                j = j + 1 == trials.each() ? 0 : j + 1;
                row += j == 0 ? 1 : 0;
            }
            rows.clamp(n, n);
            rows.fill(rows.free, rows.packed, 0);
            rows.signs(n, rows.free, 0);
            rows.decode();
            for (int lane = 0; lane < lanes; lane++) {
                take(trials, lane, table, labels);
            }
        }
    }

    /**
     * Turns a lane's output into a candidate or a label. Only the few flipped bits need to be carried back to the
     * word's own order.
     */
    private void take(Trials trials, int lane, Group.Cursor table, byte @Nullable [] labels) {
        int row = laneRows[lane];
        int word = trials.words()[row];
        int start = table.seek(trials.permutation(row, laneTrials[lane]));
        rows.read(rows.bits, lane, permuted);
        rows.read(rows.free, lane, signs);
        flips.clear();
        for (int j = 0; j < rows.packed / 2; j++) {
            for (long rest = permuted.block(j) ^ signs.block(j); rest != 0; rest &= rest - 1) {
                flips.flip(table.sources()[start + 64 * j + Long.numberOfTrailingZeros(rest)]);
            }
        }
        if (labels == null) {
            batch.fold(word, flips, true);
            return;
        }
        flips.add(batch.hard.word(word));
        if (flips.sameBits(batch.sent().word(word))) {
            mark(trials, row, laneTrials[lane], labels);
        }
    }

    static void mark(Trials trials, int row, int j, byte[] labels) {
        labels[row * trials.labelBytes() + j / 8] |= (byte) (1 << j % 8);
    }
}
