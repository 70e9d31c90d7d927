package org.perm2vec.internal.backend;

import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;

/** A kind of hardware or runtime that runs networks. Thread-safe. */
public interface ScorerBackend extends Device {

    /** Opens a scorer for worker number {@code worker}. The caller closes it. */
    Scorer open(Code code, RankNetwork network, int worker);

    /**
     * Whether its scores have the bits of the scalar reference. If not, they are within {@link Scorer#TOLERANCE} of
     * those.
     */
    default boolean isExact() {
        return false;
    }

    /** Whether it finds the words of the CUDA back end where they lie. */
    default boolean readsGpuWords() {
        return false;
    }

    /** Throws {@link UnavailableException} if it cannot run this network. */
    default void requireFit(Code code, RankNetwork network) {}
}
