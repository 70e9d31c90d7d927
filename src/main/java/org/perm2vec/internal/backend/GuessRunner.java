package org.perm2vec.internal.backend;

import org.jspecify.annotations.Nullable;

/** A back end's kernel of BP on copies of a {@link Batch}'s words in which some bits are forced. */
public interface GuessRunner {
    /**
     * Runs each path, and gives the batch the outputs as candidates, in order. No word may have arrived as a codeword.
     *
     * @param sums unless it is null, it gets [paths, n]: each bit's posterior LLR, summed over the run's iterations. For sum-product, a ratio's
     *     bits less those of 1 stand for its LLR, of which they are nearly a multiple.
     */
    void attempt(Guesses guesses, float @Nullable [] sums);
}
