package org.perm2vec.internal.backend;

import org.jspecify.annotations.Nullable;

/** A back end's kernel of BP on copies of a {@link Batch}'s words in which some bits are forced. */
public interface GuessRunner {
    /**
     * Runs each path, and gives the batch the outputs as candidates, in order. No word may have arrived as a codeword.
     *
     * @param sums unless it is null, it gets [paths, n]: each bit's posterior LLR, summed over the run's iterations.
     *     Sum-product holds likelihood ratios and takes no logarithm. It adds up the ratio's float32 bits less those of
     *     1, which are nearly a multiple of the LLR.
     */
    void attempt(Guesses guesses, float @Nullable [] sums);
}
