package org.perm2vec.internal.code;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.Bits;

/**
 * The reduced row echelon form of a binary matrix. Pivots are sought from the last column backwards, so a cyclic code's
 * parity-check matrix comes out with the identity in its last columns.
 *
 * @param rows one packed row per pivot
 * @param pivots the pivot column of each row, ascending
 */
public record Echelon(int n, long[][] rows, int[] pivots) {
    public static Echelon of(ParityCheck matrix) {
        long[][] rows = matrix.packedRows();
        int[] pivots = new int[rows.length];
        int top = rows.length;
        for (int column = matrix.n() - 1; column >= 0 && top > 0; column--) {
            int found = top - 1;
            while (found >= 0 && !Bits.get(rows[found], 0, column)) {
                found--;
            }
            if (found < 0) {
                continue;
            }
            long[] pivot = rows[found];
            rows[found] = rows[--top];
            rows[top] = pivot;
            pivots[top] = column;
            for (int r = 0; r < rows.length; r++) {
                if (r != top && Bits.get(rows[r], 0, column)) {
                    Bits.xor(pivot, 0, rows[r], 0, (column >>> 6) + 1);
                }
            }
        }
        return new Echelon(
                matrix.n(), Arrays.copyOfRange(rows, top, rows.length), Arrays.copyOfRange(pivots, top, pivots.length));
    }

    /** The columns without a pivot, ascending. */
    public int[] freeColumns() {
        return IntStream.range(0, n)
                .filter(v -> Arrays.binarySearch(pivots, v) < 0)
                .toArray();
    }

    /** A basis of the null space: one packed row per free column, with its only free one in that column. */
    public long[][] nullSpace() {
        int[] free = freeColumns();
        long[][] basis = new long[free.length][Bits.stride(n)];
        for (int i = 0; i < free.length; i++) {
            Bits.flip(basis[i], 0, free[i]);
        }
        for (int r = 0; r < rows.length; r++) {
            for (int i = 0; i < free.length; i++) {
                if (Bits.get(rows[r], 0, free[i])) {
                    Bits.flip(basis[i], 0, pivots[r]);
                }
            }
        }
        return basis;
    }
}
