package org.perm2vec.internal.reproduce;

import java.util.List;

/**
 * Table II of Raviv et al., "perm2vec: Attentive Graph Permutation Selection for Decoding of Error Correction Codes".
 */
public final class Paper {
    public static final List<String> CODES =
            List.of("bch:31,16", "bch:63,36", "bch:63,45", "bch:127,64", "bch:255,163");
    public static final List<Double> EBN0 = List.of(2.0, 4.0, 6.0);

    static final String SWAP_NOTE =
            "For (255,163) the paper's GPS top 1 and random top 5 look swapped: random top 5 measures what it prints under"
                    + " GPS top 1. They are shown here exchanged.";

    /**
     * By code; then random+BP, random+WBP, GPS+BP and GPS+WBP at each Eb/N0. Zero marks a cell that the paper leaves
     * empty.
     */
    private static final double[][] TOP_1 = {
        {1.21, 1.74, 2.44, 1.26, 1.99, 3.14, 1.65, 2.96, 5.37, 1.65, 2.96, 5.31},
        {1.10, 1.51, 2.08, 1.10, 1.67, 2.66, 1.40, 2.67, 5.23, 1.42, 2.82, 5.44},
        {1.26, 1.90, 2.81, 1.25, 2.08, 3.67, 1.40, 2.58, 5.01, 1.42, 2.73, 5.35},
        {0.99, 1.30, 1.74, 0.99, 1.32, 2.11, 1.01, 1.94, 4.04, 1.01, 1.98, 4.14},
        {1.11, 1.44, 1.73, 0, 0, 0, 1.11, 1.50, 2.92, 0, 0, 0}
    };

    private static final double[][] TOP_5 = {
        {1.49, 2.55, 4.17, 1.43, 2.52, 4.12, 1.72, 3.12, 5.59, 1.69, 3.09, 5.57},
        {1.18, 2.04, 3.36, 1.18, 2.12, 3.84, 1.47, 2.96, 5.78, 1.49, 3.11, 6.07},
        {1.33, 2.41, 4.26, 1.30, 2.48, 4.91, 1.45, 2.85, 5.65, 1.45, 2.98, 5.92},
        {0.99, 1.49, 2.66, 0.99, 1.51, 2.88, 1.01, 2.10, 4.62, 1.02, 2.11, 4.70},
        {1.11, 1.45, 2.18, 0, 0, 0, 1.11, 1.52, 3.14, 0, 0, 0}
    };

    private Paper() {}

    /** The paper's -log10(BER), or 0 if it has none. {@code top} is 1 or 5. */
    public static double value(String code, boolean ranked, boolean weighted, int top, double ebn0Db) {
        return (top == 1 ? TOP_1 : TOP_5)
                [CODES.indexOf(code)][(ranked ? 6 : 0) + (weighted ? 3 : 0) + EBN0.indexOf(ebn0Db)];
    }
}
