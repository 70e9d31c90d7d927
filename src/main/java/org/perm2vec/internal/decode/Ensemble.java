package org.perm2vec.internal.decode;

import java.io.Serializable;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A constituent on the paths that a selection names, round by round. Its label is as in "gps+bp top 5". */
public record Ensemble(Constituent constituent, Selection selection, String label) implements Serializable {
    /** The constituent on the word as it is. */
    Ensemble(Constituent constituent) {
        this(constituent, Selection.NONE, constituent.name());
    }

    /** Whether its runs can be made on a GPU. Only the kernel of SC takes permutations that are built for a word. */
    public boolean hasCudaKernel() {
        return constituent.tier() == Constituent.Tier.CUDA
                && (constituent instanceof SuccessiveCancellation
                        || !(selection.rounds() instanceof Greedy.GreedyRounds));
    }

    /** Makes the rounds for one worker. Each round gives the batch candidates for the listed words. */
    Stream<Consumer<Worklist>> rounds(Worker worker) {
        ConstituentRunner runner = new ConstituentRunner(constituent, worker);
        return selection.rounds().apply(worker).stream().map(round -> words -> round.run(words, runner));
    }
}
