package org.perm2vec.internal.simd;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** Zeroed native memory on a cache-line boundary, freed when this object is collected. */
public final class Scratch {
    private final MemorySegment segment;

    public Scratch(long bytes) {
        segment = Arena.ofAuto().allocate(Math.max(bytes, 1), 64);
    }

    /** The address for {@link Lanes}. The caller must keep this object reachable while it uses the address. */
    public long address() {
        return segment.address();
    }
}
