package org.perm2vec.internal.channel;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.perm2vec.internal.base.PackedWords;

/**
 * What the medium does to a codeword, at one noise level. Bit 0 is sent as +1, and a positive LLR means 0. Immutable.
 */
public interface ChannelModel extends Serializable {
    /** A kernel of channel.cuh, and the arguments that it takes between its slots and the LLRs. */
    record Kernel(String name, List<Float> parameters) {}

    /**
     * Writes the LLRs [count, n] of the words from number {@code first} on, as a function of the key and the word's
     * number.
     */
    void receive(GaussianNoise noise, long key, long first, int count, PackedWords sent, float[] llr);

    /**
     * The kernel that does the work of {@link #receive} on a GPU. Without one, the words are drawn on the host and
     * copied.
     */
    default Optional<Kernel> kernel() {
        return Optional.empty();
    }

    /** A channel that allows stratified sampling. It must treat all bits alike and independently. */
    interface Conditionable extends ChannelModel {
        /** The probability that a hard decision is wrong. */
        double crossover();

        /** Draws the LLR of a 0 on the condition that its sign is wrong, or right. */
        float conditioned(boolean wrong, DoubleSupplier uniform);
    }
}
