package org.perm2vec.internal.decode;

import org.perm2vec.internal.backend.Batch;

/** A working decoder, bound to one {@link Batch}. One thread at a time may use it. */
public interface BatchDecoder {
    /** Gives the batch candidates for the listed words. It may drop from the list those that it certifies. */
    void decode(Worklist words);
}
