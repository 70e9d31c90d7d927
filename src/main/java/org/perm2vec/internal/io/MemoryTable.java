package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.util.Arrays;
import org.perm2vec.internal.base.BadInputException;

/** A table that is filled in any order. It holds only its non-zero values, so a header alone cannot claim memory. */
final class MemoryTable implements Table {
    private static final String STREAM = "; .npy files in C order are streamed, so save it as one";

    private final String source;
    private final long rows;
    private final long columns;
    private final int most;

    /** For each value, its row-major place in the high 32 bits, and its index in {@link #values} in the low ones. */
    private long[] keys = new long[16];

    private float[] values = new float[16];
    private int count;
    private boolean sorted;

    MemoryTable(String source, long rows, long columns, int most) {
        require(
                rows >= 0 && columns >= 0 && (double) rows * columns < Integer.MAX_VALUE,
                tooLarge(source, rows, columns, most));
        this.source = source;
        this.rows = rows;
        this.columns = columns;
        this.most = most;
    }

    /** Adds a value at a row and a column that count from 0. Values for the same place add up. */
    void add(long row, long column, double value) {
        if (row < 0 || row >= rows || column < 0 || column >= columns) {
            throw new BadInputException(
                    source + " is damaged: it has an entry outside its " + rows + " rows and " + columns + " columns");
        }
        if (value == 0) {
            return;
        }
        if (count == most) {
            throw new BadInputException(
                    source + " is past the limits: it has more than " + most + " values that are not zero" + STREAM);
        }
        if (count == keys.length) {
            grow();
        }
        keys[count] = (row * columns + column) << 32 | count;
        values[count++] = (float) value;
    }

    private void grow() {
        try {
            keys = Arrays.copyOf(keys, 2 * count);
            values = Arrays.copyOf(values, 2 * count);
        } catch (OutOfMemoryError e) {
            // A larger heap would only lead to the limit.
            if (rows * columns > most) {
                throw new BadInputException(tooLarge(source, rows, columns, most), e);
            }
            throw e;
        }
    }

    private static String tooLarge(String source, long rows, long columns, int most) {
        return source + " is too large to hold in memory: it is " + rows + " x " + columns + ", and the limit is "
                + most + " (2^" + Integer.numberOfTrailingZeros(most) + ") values that are not zero" + STREAM;
    }

    /** A copy of a table with its rows and columns exchanged. */
    static Table transposed(String source, Table table) throws IOException {
        MemoryTable copy = new MemoryTable(source, table.columns(), table.rows(), Wanted.MOST_SOFT_VALUES);
        float[] row = new float[(int) table.columns()];
        try (table) {
            for (long r = 0; r < table.rows(); r++) {
                table.read(r, 1, row);
                for (int c = 0; c < row.length; c++) {
                    copy.add(c, r, row[c]);
                }
            }
        }
        return copy;
    }

    @Override
    public long rows() {
        return rows;
    }

    @Override
    public long columns() {
        return columns;
    }

    @Override
    public void values(long first, int size, float[] out) {
        if (!sorted) {
            Arrays.sort(keys, 0, count);
            sorted = true;
        }
        Arrays.fill(out, 0, size, 0);
        int found = Arrays.binarySearch(keys, 0, count, first << 32);
        for (int i = found < 0 ? ~found : found; i < count && keys[i] >>> 32 < first + size; i++) {
            out[(int) ((keys[i] >>> 32) - first)] += values[(int) keys[i]];
        }
    }

    @Override
    public void close() {}
}
