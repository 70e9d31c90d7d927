package org.perm2vec.internal.hardware;

import java.util.Set;
import org.perm2vec.internal.model.ModelKind;

/** What the choice of hardware needs to know of a decoder. */
public interface Workload {
    /** A short name for legends and messages, such as "gps+bp top 5". */
    String label();

    /** The rough cost of a noisy word, in multiply-adds of a network. It sizes budgets without a clock, so they repeat. */
    double workPerWord();

    default boolean runsBp() {
        return false;
    }

    /** The kinds of model that it uses. */
    default Set<ModelKind> models() {
        return Set.of();
    }

    default boolean needsScorer() {
        return models().stream().anyMatch(kind -> kind != ModelKind.WBP);
    }
}
