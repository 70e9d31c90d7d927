package org.perm2vec.internal.model;

import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.simd.Exact;

/**
 * What a network sees of a permuted word: one value per column, then one per row. With a = min(|LLR|, 64) and s the
 * syndrome of the permuted hard decision:
 *
 * <ul>
 *   <li>The paper's model takes a for each column and s for each row.
 *   <li>The compact model takes 2e for each column, where e = exp(-a/2). If a row has a column of its own, its parity bit,
 *       that column takes (1 - 2s)(1 - e) instead, and the row takes 0.3·s·a. Any other row takes 1 - 2s.
 * </ul>
 */
public final class Inputs {
    public static final float COST_SCALE = 0.3f;

    private final int n;
    private final boolean compact;
    private final int[] own;
    private final BitVector[] columns;
    private final BitVector syndrome;
    private final int[] ones;
    private final Group.Cursor permutations;

    /** One instance serves one thread. */
    public Inputs(ParityCheck graph, Group group, boolean compact) {
        n = graph.n();
        this.compact = compact;
        own = graph.ownColumns();
        permutations = group.cursor();
        columns = graph.transpose().packedRows();
        syndrome = new BitVector(graph.rows());
        ones = new int[n];
    }

    /** The number of inputs for one permuted word. */
    public static int count(ParityCheck graph) {
        return graph.n() + graph.rows();
    }

    /** Writes the inputs for the word at {@code llr[from]} to {@code x}, from {@code at} on. */
    public void fill(float[] llr, int from, int permutation, float[] x, int at) {
        int start = permutations.seek(permutation);
        int negative = 0;
        for (int i = 0; i < n; i++) {
            float value = Exact.clamp(llr[from + permutations.sources()[start + i]]);
            // Listing the ones needs no branch on their signs.
            ones[negative] = i;
            negative += Float.floatToRawIntBits(value) >>> 31;
            x[at + i] = Math.abs(value);
        }
        syndrome.clear();
        for (int j = 0; j < negative; j++) {
            syndrome.add(columns[ones[j]]);
        }
        for (int r = 0; r < own.length; r++) {
            float s = syndrome.block(r >>> 6) >>> r & 1;
            x[at + n + r] = !compact ? s : own[r] < 0 ? 1 - 2 * s : COST_SCALE * s * x[at + own[r]];
        }
        if (compact) {
            for (int i = 0; i < n; i++) {
                x[at + i] = 2 * Exact.exp(-0.5f * x[at + i]);
            }
            for (int r = 0; r < own.length; r++) {
                if (own[r] >= 0) {
                    x[at + own[r]] = (1 - 2 * (syndrome.block(r >>> 6) >>> r & 1)) * (1 - 0.5f * x[at + own[r]]);
                }
            }
        }
    }
}
