package org.perm2vec.internal.reproduce;

import java.io.IOException;
import org.perm2vec.internal.code.Code;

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
    /** The 4-cycles of the systematic and the cycle-reduced matrices. */
    CYCLES,
    /** How far the embeddings of the bundled models differ between permutations. */
    SPREAD,
    /** An embedding of size 20 against one of size 80. */
    EMBEDDING,
    /** The cycle-reduced matrix against the code's own. */
    MATRICES,
    /** The paper's model with each of its components left out. */
    ABLATIONS;

    /** Runs the study. The last three studies train their own models, and only they use {@code code}. */
    public void run(Experiments experiments, Report report, Code code) throws IOException {
        switch (this) {
            case TABLE -> TableTwo.paper(experiments, report);
            case COMPACT -> TableTwo.compact(experiments, report);
            case CURVES -> {
                BundledStudies.curves(experiments, report, "bch:31,16", 1.8, 0.4);
                BundledStudies.curves(experiments, report, "bch:63,36", 2.2, 1.4);
            }
            case TOP -> BundledStudies.top(experiments, report);
            case CYCLES -> BundledStudies.cycles(experiments, report);
            case SPREAD -> EmbeddingSpread.run(experiments, report);
            case EMBEDDING -> new TrainedStudies(experiments, report, code).embedding();
            case MATRICES -> new TrainedStudies(experiments, report, code).matrices();
            case ABLATIONS -> new TrainedStudies(experiments, report, code).ablations();
        }
    }
}
