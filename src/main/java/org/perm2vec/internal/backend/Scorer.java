package org.perm2vec.internal.backend;

import org.perm2vec.internal.model.RankNetwork;

/** Runs one {@link RankNetwork} on permuted words. One thread at a time may use it. */
public interface Scorer extends AutoCloseable {
    /**
     * A scorer that is not exact differs in rounding alone: by at most this much, times the larger of 1 and the score's
     * magnitude.
     */
    float TOLERANCE = 1e-4f;

    /** Writes the score of each trial, [rows, each]. */
    void score(Batch words, Trials trials, float[] scores);

    /**
     * Each row's {@code top} best permutations, best first. Ties go to the earlier trial. Valid until the next call.
     */
    Trials rank(Batch words, Trials trials, int top);

    @Override
    default void close() {}
}
