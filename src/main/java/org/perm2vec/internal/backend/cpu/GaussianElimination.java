package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Echelon;

/**
 * Sorts a word's positions by reliability, and reduces H on the least reliable columns that are independent: the
 * pivots. Flipping any other position then adds its column to the syndrome, which names the pivots to flip. This class
 * is the scalar definition. One instance serves one thread, and its arrays hold the last word's results.
 */
public class GaussianElimination {
    /** Magnitudes are capped here, which keeps sums of infinite LLRs finite and comparable. */
    public static final float MAX_MAGNITUDE = 1e30f;

    public final int n;
    public final int rank;

    /** The positions, least reliable first. All other arrays count in this order. */
    public final int[] order;

    public final float[] magnitude;

    /**
     * H by columns, 64 rows to a plane, with the syndrome as column n: [planes, more than n]. Only the columns of
     * {@link #basis} and the syndrome are kept up to date.
     */
    public final long[][] columns;

    /** The most reliable basis: the columns that are not pivots, ascending. Their bits determine a codeword. */
    public final int[] basis;

    /** The rows, by the reliability of their pivots. */
    public final int[] rows;

    public final int[] pivotOfRow;
    public final float[] rowMagnitude;

    /** The least sum of |LLR| over any w pivots. */
    public final float[] cheapest;

    /** The bits of each position's magnitude, which order as it does. Longer than n. */
    final int[] keys;

    private final long[][] original;
    private final long[] unused;
    private final long[] sorted;

    GaussianElimination(Code code) {
        n = code.motherLength();
        rank = n - code.motherDimension();
        int planes = BitVector.blocks(rank);
        BitVector[] checks = Echelon.of(code.h()).rows();
        original = new long[planes][n];
        for (int r = 0; r < rank; r++) {
            for (int v : checks[r].ones()) {
                original[r >>> 6][v] |= 1L << r;
            }
        }
        int padded = 64 * BitVector.blocks(n + 1);
        order = new int[n];
        magnitude = new float[n];
        columns = new long[planes][padded];
        keys = new int[padded];
        sorted = new long[n];
        unused = new long[planes];
        basis = new int[code.motherDimension()];
        rows = new int[rank];
        pivotOfRow = new int[rank];
        rowMagnitude = new float[rank];
        cheapest = new float[rank + 1];
    }

    /** Sorts and reduces for the word that starts at {@code llr[from]}. */
    public final void reduce(float[] llr, int from) {
        for (int v = 0; v < n; v++) {
            keys[v] = Math.min(
                    Float.floatToRawIntBits(llr[from + v]) & Integer.MAX_VALUE, Float.floatToRawIntBits(MAX_MAGNITUDE));
        }
        sort();
        for (int i = 0; i < n; i++) {
            magnitude[i] = Float.intBitsToFloat(keys[order[i]]);
        }
        for (int p = 0; p < columns.length; p++) {
            gather(original[p], columns[p], llr, from);
        }
        eliminate();
    }

    /** Fills {@link #order}. Of equal keys, the earlier position comes first. */
    void sort() {
        for (int v = 0; v < n; v++) {
            sorted[v] = (long) keys[v] << 32 | v;
        }
        Arrays.sort(sorted);
        for (int i = 0; i < n; i++) {
            order[i] = (int) sorted[i];
        }
    }

    private void gather(long[] source, long[] plane, float[] llr, int from) {
        long syndrome = 0;
        for (int i = 0; i < n; i++) {
            plane[i] = source[order[i]];
            syndrome ^= source[i] & Float.floatToRawIntBits(llr[from + i] + 0f) >> 31;
        }
        plane[n] = syndrome;
    }

    /** Notes pivot number {@code count}. */
    final void pivot(int count, int row, int column) {
        rows[count] = row;
        pivotOfRow[row] = column;
        rowMagnitude[row] = magnitude[column];
        cheapest[count + 1] = cheapest[count] + magnitude[column];
    }

    void eliminate() {
        Arrays.fill(unused, -1L);
        int planes = columns.length;
        int pivots = 0;
        int i = 0;
        for (; pivots < rank; i++) {
            int plane = 0;
            while (plane < planes && (columns[plane][i] & unused[plane]) == 0) {
                plane++;
            }
            if (plane == planes) {
                basis[i - pivots] = i;
                continue;
            }
            int bit = Long.numberOfTrailingZeros(columns[plane][i] & unused[plane]);
            unused[plane] &= ~(1L << bit);
            pivot(pivots++, 64 * plane + bit, i);
            Stopping.checkAt(pivots);
            // The pivot's own plane tells the others where to change, so it comes last.
            for (int p = 0; p < planes; p++) {
                if (p != plane) {
                    add(columns[plane], bit, columns[p], columns[p][i], i);
                }
            }
            add(columns[plane], bit, columns[plane], columns[plane][i] ^ 1L << bit, i);
        }
        for (; i < n; i++) {
            basis[i - rank] = i;
        }
    }

    /**
     * Adds {@code change} to each later column of {@code target} that has this bit in {@code source}. Earlier basis
     * columns lack it.
     */
    void add(long[] source, int bit, long[] target, long change, int column) {
        for (int j = column + 1; j <= n; j++) {
            target[j] ^= change & source[j] << (63 - bit) >> 63;
        }
    }
}
