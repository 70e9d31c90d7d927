package org.perm2vec.internal.backend;

/** Something that computes. */
public interface Device {
    /** As --backend or --scorer spells it. */
    String name();

    /** The hardware, in one line. */
    String describe();

    /** About how many (word, permutation) pairs one call should carry to make its overhead small. */
    default int batchPairs() {
        return 1 << 16;
    }
}
