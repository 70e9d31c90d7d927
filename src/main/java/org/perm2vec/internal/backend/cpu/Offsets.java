package org.perm2vec.internal.backend.cpu;

import java.util.stream.IntStream;

/** Packs the kernels' tables of byte offsets, and has the masks that read them. */
final class Offsets {
    /**
     * This mask changes no address, but shows the JIT that none is negative. With unsigned offsets it then drops the
     * Vector API's bounds checks.
     */
    static final long ADDRESS = (1L << 62) - 1;

    /**
     * The mask of a pair's first offset and the shift of its second. Only a value of 31 bits is folded into an address.
     */
    static final long LOW = Integer.MAX_VALUE;

    static final int HIGH = 33;

    private Offsets() {}

    /**
     * Packs two offsets, neither negative, into each long. This saves loads: each load of an offset takes the place of
     * a load of a vector.
     */
    static long[] paired(int[] offsets) {
        return IntStream.range(0, offsets.length / 2)
                .mapToLong(i -> Integer.toUnsignedLong(offsets[2 * i]) | (long) offsets[2 * i + 1] << HIGH)
                .toArray();
    }
}
