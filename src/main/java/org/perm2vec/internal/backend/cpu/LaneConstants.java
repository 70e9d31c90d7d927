package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.MEMORY;

import java.lang.foreign.Arena;
import java.util.function.IntUnaryOperator;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.simd.Exact;
import org.perm2vec.internal.simd.Lanes;

/**
 * The addresses of constant vectors. Most hold one value in every lane. The JIT loads a literal again at each use,
 * which takes as many loads as a kernel's data does. A vector from memory stays in its register.
 */
final class LaneConstants {
    static final long ONE = of(1f);
    static final long PRODUCT_START = of(GroupedGraph.PRODUCT_START);
    static final long MIN_RATIO = of(GroupedGraph.MIN_RATIO);
    static final long MAX_RATIO = of(GroupedGraph.MAX_RATIO);

    static final long LLR_LIMIT = of(Exact.LLR_LIMIT);
    static final long SIGN = of(-0f);
    static final long MAGNITUDE = of(Float.intBitsToFloat(Integer.MAX_VALUE));

    /**
     * Lane i holds 2^i. AND with an int, and a comparison with zero, turn that int's bits into a mask.
     * {@code VectorMask.fromLong} would do the same, but the JIT cannot compile it for ARM's NEON.
     */
    static final long LANE_BITS = byLane(lane -> 1 << lane);

    private LaneConstants() {}

    private static long of(float value) {
        return byLane(_ -> Float.floatToRawIntBits(value));
    }

    private static long byLane(IntUnaryOperator value) {
        long address = Arena.global().allocate(BYTES, BYTES).address();
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            MEMORY.set(Lanes.INT, address + 4L * lane, value.applyAsInt(lane));
        }
        return address;
    }
}
