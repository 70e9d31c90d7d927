package org.perm2vec.internal.backend;

import org.perm2vec.internal.channel.Awgn;

/**
 * Holds one batch of words and the best decision so far for each, and runs BP on permuted copies. One thread at a time
 * may use it. Every implementation gives the same bits.
 *
 * <p>A new batch starts from its hard decisions. The first candidate of a word replaces that. A later one replaces the
 * decision only if it is a codeword and the decision is not, or if both are and it correlates better with the LLRs.
 */
public interface Engine extends Words, AutoCloseable {
    /** The most words in a batch. */
    int capacity();

    /** Starts a batch from LLRs [count, n], none NaN. The array must stay unchanged until the next batch. */
    void load(float[] llr, int count);

    /** Names the codewords, [count, stride], that were sent for a loaded batch. */
    void setSent(long[] sent);

    /** Starts a batch with the channel's words from number {@code first} on. */
    void transmit(Awgn channel, long first, int count);

    /** The packed codewords that were sent. Valid until the batch changes; do not modify. */
    long[] sent();

    /** Lists the words whose decision is not a codeword, and returns how many there are. */
    int unsolved(int[] words);

    /** Runs BP on each trial and folds the candidates into the decisions, in order. */
    void attempt(Trials trials);

    /** The decisions so far. Valid until the next call on this engine, which forgets any change made to them. */
    Decisions decisions();

    /** Counts for each word the wrong bits of its decision, among all positions and among the information positions. */
    void countErrors(int[] bitErrors, int[] informationErrors);

    /**
     * Runs BP on each trial and writes one bit for each: whether it returned the codeword that was sent. A row has
     * {@code ceil(each / 8)} bytes, low bit first. The decisions stay as they are.
     */
    void label(Trials trials, byte[] labels);

    /** Waits for any work that the calls before have only queued. Results never need this; timing does. */
    default void await() {}

    @Override
    void close();
}
