package org.perm2vec.internal.decode;

import java.util.Objects;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.Words;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.Ranker;

/** Chooses the permutations that a batch's words are decoded with, in one or more rounds. */
interface Selector extends AutoCloseable {
    /** The ensemble drops the words that it can certify between rounds. */
    default int rounds() {
        return 1;
    }

    /** The trials for the first {@code count} entries of {@code words}. Valid until the next call. */
    Trials plan(int round, Batch batch, int[] words, int count);

    @Override
    default void close() {}

    /**
     * The words in hand, and their place in the stream, from which random choices are derived.
     *
     * @param first the number of word 0 in the stream
     */
    record Batch(Words words, long key, long first) {}

    static Selector open(Recipe recipe, ScorerBackend scorers, int worker) {
        Code code = recipe.code();
        int group = code.permutations().count();
        Ranker ranker = recipe.ranker();
        return switch (recipe.selection()) {
            case NONE, ALL -> {
                int[] permutations = Trials.range(recipe.selection() == Selection.ALL ? group : 1);
                yield (_, _, words, count) -> Trials.shared(words, count, permutations);
            }
            case RANDOM -> new RandomSelector(group, recipe.top());
            case GPS, COMPACT ->
                new RankedSelector(code, Objects.requireNonNull(ranker), recipe.top(), scorers, worker);
            case ADAPTIVE -> new AdaptiveSelector(code, ranker, scorers, worker);
        };
    }
}
