package org.perm2vec.internal.train;

import org.perm2vec.internal.backend.Engine;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.Words;

/** Training words with their labels, in blocks. One thread uses it. */
public interface WordSource extends Words, AutoCloseable {
    /** Makes the block that this random number names the current one. */
    void open(long draw);

    /** Lists the block's words whose syndrome is not zero, since only those are ever ranked; returns how many. */
    int unsolved(int[] words);

    /** See {@link Engine#label}. */
    void label(Trials trials, byte[] labels);

    /** The most words in a block. */
    int capacity();

    /** What the words are, for the stored settings. */
    String describe();

    @Override
    void close();
}
