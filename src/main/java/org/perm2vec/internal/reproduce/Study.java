package org.perm2vec.internal.reproduce;

import java.io.IOException;
import java.util.List;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Selection;

/** The parts of the reproduction. */
public enum Study {
    /** Table II. */
    TABLE,
    /** The compact ranker on the cells of Table II. */
    COMPACT,
    /** BER curves of (31,16) and (63,36), with maximum likelihood. */
    CURVES,
    /** Top 1, 5 and 10 on (63,45), with BP on all permutations. */
    TOP,
    CYCLES,
    EMBEDDING,
    MATRICES,
    ABLATIONS;

    /** The last three train their own models, on {@code code}. */
    public void run(Laboratory lab, Report report, Code code) throws IOException {
        switch (this) {
            case TABLE -> TableTwo.run(lab, report, List.of(Selection.RANDOM, Selection.GPS));
            case COMPACT -> TableTwo.run(lab, report, List.of(Selection.COMPACT));
            case CURVES -> {
                BundledStudies.curves(lab, report, "bch:31,16", 1.8, 0.4);
                BundledStudies.curves(lab, report, "bch:63,36", 2.2, 1.4);
            }
            case TOP -> BundledStudies.top(lab, report);
            case CYCLES -> BundledStudies.cycles(lab, report);
            case EMBEDDING -> new TrainedStudies(lab, report, code).embedding();
            case MATRICES -> new TrainedStudies(lab, report, code).matrices();
            case ABLATIONS -> new TrainedStudies(lab, report, code).ablations();
        }
    }
}
