package org.perm2vec;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;

/**
 * A decoder of your own, for {@link Decoder.Builder#decoder(OwnDecoder)}. It can be simulated, labelled and run on
 * permuted words like any other. It is given every word, even one that arrived as a codeword.
 */
@FunctionalInterface
public interface OwnDecoder {
    /**
     * Decodes a batch of up to 4,096 words. The buffers are valid only during the call. An exception reaches the caller
     * of the job as it was thrown.
     *
     * @param llr the LLRs of the bits that were sent, [words, n]. A positive one means bit 0.
     * @param bits receives the decision for each of those bits, 0 or 1. The decisions need not be codewords.
     */
    void decode(FloatBuffer llr, ByteBuffer bits);

    /** Its name in curve labels and messages, unless it was given a {@link Decoder.Builder#decoderName}. */
    default String label() {
        return "own decoder";
    }
}
