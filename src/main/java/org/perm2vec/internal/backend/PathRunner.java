package org.perm2vec.internal.backend;

import org.perm2vec.internal.code.PermutationTable;

/**
 * A back end's kernel of a constituent. It runs on permuted copies of the words of one {@link Batch}, where they lie.
 */
public interface PathRunner {
    /** The most entries in a table of permutations that were made for particular words. */
    int MADE_ENTRIES = 1 << 17;

    /** Runs each trial, and gives the batch the outputs as candidates, in order. */
    void attempt(Trials trials);

    /**
     * The same for trials that number permutations which were made for them, in a table of at most
     * {@link #MADE_ENTRIES} entries. Returns false, and does nothing, if the kernel knows only the code's own.
     */
    default boolean attempt(Trials trials, PermutationTable made) {
        return false;
    }

    /**
     * Runs each trial and writes one bit for each: whether it returned the codeword that was sent. A row has
     * {@code ceil(each / 8)} bytes, low bit first. The decisions stay as they are.
     */
    void label(Trials trials, byte[] labels);
}
