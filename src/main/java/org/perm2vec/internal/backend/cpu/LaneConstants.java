package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.lang.foreign.Arena;
import jdk.incubator.vector.IntVector;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.simd.Exact;
import org.perm2vec.internal.simd.Lanes;

/**
 * The addresses of vectors that hold one value in every lane. The JIT loads a literal again at each use, which takes as many loads as a
 * kernel's data does. A vector from memory stays in its register.
 */
final class LaneConstants {
    static final long ONE = of(1f);
    static final long PRODUCT_START = of(GroupedGraph.PRODUCT_START);
    static final long MIN_RATIO = of(GroupedGraph.MIN_RATIO);
    static final long MAX_RATIO = of(GroupedGraph.MAX_RATIO);

    static final long LLR_LIMIT = of(Exact.LLR_LIMIT);
    static final long SIGN = of(-0f);
    static final long MAGNITUDE = of(Float.intBitsToFloat(Integer.MAX_VALUE));

    private LaneConstants() {}

    private static long of(float value) {
        long address = Arena.global().allocate(BYTES, BYTES).address();
        IntVector.broadcast(Lanes.INTS, Float.floatToRawIntBits(value)).intoMemorySegment(MEMORY, address, ORDER);
        return address;
    }
}
