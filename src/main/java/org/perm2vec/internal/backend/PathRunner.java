package org.perm2vec.internal.backend;

/** A back end's kernel of a constituent. It runs on permuted copies of the words of one {@link Batch}, where they lie. */
public interface PathRunner {
    /** Runs each trial, and gives the batch the outputs as candidates, in order. */
    void attempt(Trials trials);

    /**
     * Runs each trial and writes one bit for each: whether it returned the codeword that was sent. A row has
     * {@code ceil(each / 8)} bytes, low bit first. The decisions stay as they are.
     */
    void label(Trials trials, byte[] labels);
}
