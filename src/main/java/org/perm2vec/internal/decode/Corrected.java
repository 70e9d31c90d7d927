package org.perm2vec.internal.decode;

import org.perm2vec.internal.channel.SnrSweep;

/** On which channels a decoder gives other words than it gave in release 0.2.0, whose stored work must then not be added to. */
public enum Corrected {
    NEVER,
    ON_HARD_DECISIONS,
    ALWAYS;

    public boolean on(SnrSweep sweep) {
        return this == ALWAYS || (this == ON_HARD_DECISIONS && sweep.channel().equals("bsc"));
    }
}
