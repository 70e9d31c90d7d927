package org.perm2vec.internal.decode;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;

/** A constituent on the paths that a selection names, round by round. Its label is as in "gps+bp top 5". */
public record Ensemble(Constituent constituent, Selection selection, String label) implements Serializable {
    /** The constituent on the word as it is. */
    Ensemble(Constituent constituent) {
        this(constituent, Selection.NONE, constituent.name());
    }

    /** For one worker: gives the batch candidates for the listed words. It may drop from the list those that it certifies. */
    Consumer<Worklist> open(Worker worker) {
        ConstituentRunner runner = new ConstituentRunner(constituent, worker);
        List<Selection.Round> rounds = selection.rounds().apply(worker);
        return words -> {
            for (int round = 0; round < rounds.size() && words.count > 0; round++) {
                rounds.get(round).run(words, runner);
                if (round + 1 < rounds.size()) {
                    words.dropCertified();
                }
            }
        };
    }
}
