package org.perm2vec.internal.io;

import java.util.Arrays;

/** Explains to the user what a matrix with other values than 0 and 1 probably is. */
final class NotBinary {
    static final String BASE_GRAPH =
            "a base graph of shifts needs a first line with its block columns, block rows and block size";

    private NotBinary() {}

    /**
     * The cause and its remedy, judged by the row that holds the value, and by the matrix's shape as far as that is
     * known.
     */
    static String explain(double[] row, long rows) {
        boolean whole = Arrays.stream(row).allMatch(value -> value == Math.rint(value));
        double least = Arrays.stream(row).min().orElse(0);
        if (Arrays.stream(row).allMatch(value -> Math.abs(value) == 1)) {
            return "if these are BPSK symbols, write 0 for 1 and 1 for -1; " + BASE_GRAPH;
        }
        if (whole && least == -1) {
            return "these look like the shifts of a base graph, with -1 for a zero block; it needs a first line with its block columns, block rows and block size, as in '"
                    + row.length + " " + (rows > 0 ? rows : "ROWS") + " Z'";
        }
        if (whole && least >= 0 && (row.length == 2 || row.length == 3 || (rows == 2 && row.length > 3))) {
            return "these look like index pairs, the row and column of each one, but could also list each column's rows; save the matrix itself, or as MatrixMarket or SciPy's .npz";
        }
        return whole && least >= 0
                ? "only binary codes can be decoded, so reduce the matrix modulo 2 if it is one; " + BASE_GRAPH
                : "this is not a binary matrix";
    }
}
