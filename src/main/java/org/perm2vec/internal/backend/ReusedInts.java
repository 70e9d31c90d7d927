package org.perm2vec.internal.backend;

/** An int array that is reused, and grows as needed. */
public final class ReusedInts {
    private int[] values = new int[0];

    public int[] of(int rows, int columns) {
        if (values.length < (long) rows * columns) {
            // The slack spares a new array for each batch that is a little larger.
            values = new int[Math.multiplyExact(rows + rows / 8, columns)];
        }
        return values;
    }
}
