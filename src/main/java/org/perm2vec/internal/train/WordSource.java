package org.perm2vec.internal.train;

import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;

/** Training words with their labels, in blocks. One thread uses it. */
public interface WordSource extends AutoCloseable {
    /** The most words in a block. */
    int BLOCK = 128;

    /** Makes the block that this random number names the current one. It is valid until the next call. */
    Batch open(long draw);

    /** See {@link PathRunner#label}. */
    void label(Trials trials, byte[] labels);

    /** As --channel spells it. */
    String channel();

    /** What the words are, for the stored settings. */
    String describe();

    @Override
    default void close() {}
}
