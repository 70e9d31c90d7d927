package org.perm2vec.internal.code;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.PackedWords;

/**
 * An immutable sparse parity-check matrix, which is also its Tanner graph. Edges are numbered row by row, and by column
 * within a row.
 */
public final class ParityCheck implements Serializable {
    public static final int MAX_COLUMNS = 32_768;
    public static final int MAX_ROWS = 32_768;
    public static final int MAX_ONES = 1 << 23;

    private final int n;
    private final int[] rowStart;
    private final int[] edgeColumn;
    private final int[] columnStart;
    private final int[] columnEdges;

    /** Takes, for each row, the columns of its ones in ascending order. */
    public ParityCheck(int n, int[][] rows) {
        checkSize(
                n, rows.length, Arrays.stream(rows).mapToLong(row -> row.length).sum());
        this.n = n;
        rowStart = new int[rows.length + 1];
        for (int r = 0; r < rows.length; r++) {
            rowStart[r + 1] = rowStart[r] + rows[r].length;
        }
        edgeColumn = new int[rowStart[rows.length]];
        columnStart = new int[n + 1];
        for (int r = 0; r < rows.length; r++) {
            int previous = -1;
            for (int column : rows[r]) {
                if (column <= previous || column >= n) {
                    throw new BadInputException("row " + r + " must list distinct ascending columns below " + n);
                }
                previous = column;
                columnStart[column + 1]++;
            }
            System.arraycopy(rows[r], 0, edgeColumn, rowStart[r], rows[r].length);
        }
        for (int v = 0; v < n; v++) {
            columnStart[v + 1] += columnStart[v];
        }
        columnEdges = new int[edgeColumn.length];
        int[] next = columnStart.clone();
        for (int e = 0; e < edgeColumn.length; e++) {
            columnEdges[next[edgeColumn[e]]++] = e;
        }
    }

    /** Builds the matrix from packed rows. */
    public static ParityCheck ofPacked(int n, BitVector[] rows) {
        checkSize(
                n, rows.length, Arrays.stream(rows).mapToLong(BitVector::weight).sum());
        return new ParityCheck(n, Arrays.stream(rows).map(BitVector::ones).toArray(int[][]::new));
    }

    /** A row and its next cyclic shifts, {@code count} in all. */
    static ParityCheck shifts(int n, int[] first, int count) {
        int[][] rows = new int[count][];
        Arrays.setAll(
                rows, r -> Arrays.stream(first).map(i -> (i + r) % n).sorted().toArray());
        return new ParityCheck(n, rows);
    }

    /** The matrix of these distinct columns, in this order. */
    public ParityCheck select(int[] columns) {
        int[] place = new int[n];
        Arrays.fill(place, -1);
        IntStream.range(0, columns.length).forEach(j -> place[columns[j]] = j);
        int[][] rows = new int[rows()][];
        Arrays.setAll(
                rows,
                r -> Arrays.stream(row(r))
                        .map(v -> place[v])
                        .filter(j -> j >= 0)
                        .sorted()
                        .toArray());
        return new ParityCheck(columns.length, rows);
    }

    /** Refuses a size past the limits; readers call this before they allocate. */
    public static void checkSize(long columns, long rows, long ones) {
        if (columns < 1 || rows < 1) {
            throw new BadInputException(
                    "a matrix needs at least one row and one column, not " + rows + " x " + columns);
        }
        if (columns > MAX_COLUMNS || rows > MAX_ROWS || ones > MAX_ONES) {
            throw new BadInputException("a matrix of " + rows + " rows and " + columns + " columns"
                    + (ones > 0 ? " with " + ones + " ones" : "") + " is past the limits of " + MAX_ROWS + " rows, "
                    + MAX_COLUMNS + " columns and " + MAX_ONES + " ones");
        }
    }

    public int n() {
        return n;
    }

    public int rows() {
        return rowStart.length - 1;
    }

    public int ones() {
        return edgeColumn.length;
    }

    /** The first edge of a row; {@code row == rows()} gives the number of edges. */
    public int rowStart(int row) {
        return rowStart[row];
    }

    public int rowDegree(int row) {
        return rowStart[row + 1] - rowStart[row];
    }

    public int column(int edge) {
        return edgeColumn[edge];
    }

    public int columnDegree(int column) {
        return columnStart[column + 1] - columnStart[column];
    }

    /** Edge number {@code j} of a column, counted from the top row. */
    public int columnEdge(int column, int j) {
        return columnEdges[columnStart[column] + j];
    }

    /** The columns of the ones in a row. */
    public int[] row(int row) {
        return Arrays.copyOfRange(edgeColumn, rowStart[row], rowStart[row + 1]);
    }

    /** The matrix with one more column, and one more row that has ones in these columns. */
    ParityCheck extended(int[] lastRow) {
        int[][] rows = new int[rows() + 1][];
        Arrays.setAll(rows, r -> r < rows() ? row(r) : lastRow);
        return new ParityCheck(n + 1, rows);
    }

    /** The matrix with rows and columns exchanged. */
    public ParityCheck transpose() {
        int[][] columns = new int[n][];
        Arrays.setAll(columns, v -> new int[columnDegree(v)]);
        int[] filled = new int[n];
        for (int r = 0; r < rows(); r++) {
            for (int e = rowStart[r]; e < rowStart[r + 1]; e++) {
                columns[edgeColumn[e]][filled[edgeColumn[e]]++] = r;
            }
        }
        return new ParityCheck(rows(), columns);
    }

    public BitVector[] packedRows() {
        BitVector[] packed = PackedWords.zeros(rows(), n).words();
        for (int r = 0; r < packed.length; r++) {
            for (int e = rowStart[r]; e < rowStart[r + 1]; e++) {
                packed[r].flip(edgeColumn[e]);
            }
        }
        return packed;
    }

    /** For each row, the last column that no other row touches, or -1. In a systematic matrix it is the parity bit. */
    public int[] ownColumns() {
        int[] own = new int[rows()];
        Arrays.fill(own, -1);
        for (int r = 0; r < own.length; r++) {
            for (int e = rowStart[r]; e < rowStart[r + 1]; e++) {
                if (columnDegree(edgeColumn[e]) == 1) {
                    own[r] = edgeColumn[e];
                }
            }
        }
        return own;
    }

    /** SHA-256 of n, the row starts and the edge columns. Stored models and datasets depend on this definition. */
    public String fingerprint() {
        return Digests.of(new int[] {n}, rowStart, edgeColumn);
    }

    /** A row as one byte, 0 or 1, per column. */
    public byte[] denseRow(int row) {
        byte[] dense = new byte[n];
        for (int column : row(row)) {
            dense[column] = 1;
        }
        return dense;
    }

    /** For each column, the row whose {@link #ownColumns own column} it is, or -1. */
    public int[] owningRows() {
        int[] owner = new int[n];
        Arrays.fill(owner, -1);
        int[] own = ownColumns();
        for (int r = 0; r < own.length; r++) {
            if (own[r] >= 0) {
                owner[own[r]] = r;
            }
        }
        return owner;
    }
}
