package org.perm2vec.internal.decode;

/** An int array that is reused, and grows as needed. */
final class Grid {
    private int[] values = new int[0];

    int[] of(int rows, int columns) {
        values = values.length < (long) rows * columns ? new int[Math.multiplyExact(rows, columns)] : values;
        return values;
    }
}
