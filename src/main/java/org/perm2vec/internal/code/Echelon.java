package org.perm2vec.internal.code;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

/**
 * The reduced row echelon form of a binary matrix. Pivots are sought from the last column backwards, so a cyclic code's
 * parity-check matrix comes out with the identity in its last columns.
 *
 * @param rows one packed row per pivot
 * @param pivots the pivot column of each row, ascending
 */
public record Echelon(int n, BitVector[] rows, int[] pivots) {
    public static Echelon of(ParityCheck matrix) {
        BitVector[] rows = matrix.packedRows();
        int[] pivots = new int[rows.length];
        int top = rows.length;
        for (int column = matrix.n() - 1; column >= 0 && top > 0; column--) {
            int found = top - 1;
            while (found >= 0 && !rows[found].get(column)) {
                found--;
            }
            if (found < 0) {
                continue;
            }
            BitVector pivot = rows[found];
            rows[found] = rows[--top];
            rows[top] = pivot;
            pivots[top] = column;
            for (int r = 0; r < rows.length; r++) {
                if (r != top && rows[r].get(column)) {
                    rows[r].add(pivot);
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
    public PackedWords nullSpace() {
        int[] free = freeColumns();
        PackedWords basis = PackedWords.zeros(free.length, n);
        for (int i = 0; i < free.length; i++) {
            basis.word(i).flip(free[i]);
        }
        for (int r = 0; r < rows.length; r++) {
            for (int i = 0; i < free.length; i++) {
                if (rows[r].get(free[i])) {
                    basis.word(i).flip(pivots[r]);
                }
            }
        }
        return basis;
    }
}
