package org.perm2vec.internal.model;

import java.util.Arrays;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Permutations;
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

    private final Code code;
    private final boolean compact;
    private final int[] own;
    private final int syndromeStride;
    private final long[][] columns;
    private final long[] syndrome;

    /** One instance serves one thread. */
    public Inputs(Code code, boolean compact) {
        this.code = code;
        this.compact = compact;
        own = code.h().ownColumns();
        syndromeStride = Bits.stride(code.h().rows());
        columns = code.h().transpose().packedRows();
        syndrome = new long[syndromeStride];
    }

    public static int count(Code code) {
        return code.n() + code.h().rows();
    }

    /** Writes the inputs for the word at {@code llr[from]} to {@code x}, from {@code at} on. */
    public void fill(float[] llr, int from, int permutation, float[] x, int at) {
        int n = code.n();
        Permutations permutations = code.permutations();
        Arrays.fill(syndrome, 0);
        for (int i = 0; i < n; i++) {
            float value = llr[from + permutations.source(permutation, i)];
            if (value < 0) {
                Bits.xor(columns[i], 0, syndrome, 0, syndromeStride);
            }
            x[at + i] = Math.abs(Exact.clamp(value));
        }
        for (int r = 0; r < own.length; r++) {
            float s = syndrome[r >>> 6] >>> r & 1;
            x[at + n + r] = !compact ? s : own[r] < 0 ? 1 - 2 * s : COST_SCALE * s * x[at + own[r]];
        }
        if (compact) {
            for (int i = 0; i < n; i++) {
                x[at + i] = 2 * Exact.exp(-0.5f * x[at + i]);
            }
            for (int r = 0; r < own.length; r++) {
                if (own[r] >= 0) {
                    x[at + own[r]] = (1 - 2 * (syndrome[r >>> 6] >>> r & 1)) * (1 - 0.5f * x[at + own[r]]);
                }
            }
        }
    }
}
