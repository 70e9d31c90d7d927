package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.backend.cpu.Offsets.ADDRESS;
import static org.perm2vec.internal.backend.cpu.Offsets.HIGH;
import static org.perm2vec.internal.backend.cpu.Offsets.LOW;
import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.ParityCheck;

/**
 * Updates the variable nodes of sum-product, one run per lane: each total is the channel's ratio times those of the
 * column's messages.
 */
final class LaneColumns {
    /**
     * A subnormal product stalls the multiplier, and saturated words make many. So a factor is raised until the product
     * is about this share of the least ratio, which the clamp then gives all the same. Subtracting floats' bits divides
     * them to within an eighth.
     */
    private static final int FLOOR_OFFSET = Float.floatToRawIntBits(0x1p-10f);

    private final long message;
    /**
     * The columns' groups by their number of edges, three counting as four. An entry has the byte offsets from slot 0
     * of the ratio so far, the total and the slots. It is padded to a power of two, for which the JIT drops the bounds
     * checks.
     */
    private final long[] fours;

    private final long[] twos;
    private final long[] ones;

    /** {@code channel}, {@code total} and {@code message} are addresses. */
    LaneColumns(ParityCheck h, GroupedGraph graph, long channel, long total, long message) {
        this.message = message;
        IntStream.Builder[] bySize = {IntStream.builder(), IntStream.builder(), IntStream.builder()};
        int[] columns = IntStream.range(0, h.n()).toArray();
        // Columns take turns, so that no product waits for the one before.
        for (int j = 0; columns.length > 0; j += GroupedGraph.GROUP) {
            for (int v : columns) {
                int edges = Math.min(h.columnDegree(v) - j, GroupedGraph.GROUP);
                int from = (v == 0 ? 0 : graph.columnEnd()[v - 1]) + j;
                IntStream.Builder list = bySize[Math.clamp(edges - 1, 0, 2)]
                        .add((int) ((j == 0 ? channel : total) - message) + v * BYTES)
                        .add((int) (total - message) + v * BYTES);
                for (int e = 0; e < (edges > 2 ? 6 : 2); e++) {
                    list.add((e < edges ? graph.columnSlots()[from + e] : graph.slots()) * BYTES);
                }
            }
            int covered = j + GroupedGraph.GROUP;
            columns = IntStream.of(columns)
                    .filter(v -> h.columnDegree(v) > covered)
                    .toArray();
        }
        ones = Offsets.paired(bySize[0].build().toArray());
        twos = Offsets.paired(bySize[1].build().toArray());
        fours = Offsets.paired(bySize[2].build().toArray());
    }

    void update() {
        multiplyFours(message, fours);
        multiplyTwos(message, twos);
        multiplyOnes(message, ones);
    }

    /**
     * Multiplies in the groups of four edges. Positive floats order as their bits do, so they are clamped as integers.
     */
    private static void multiplyFours(long message, long[] groups) {
        long base = message & ADDRESS;
        FloatVector unit = FloatVector.fromMemorySegment(FLOATS, MEMORY, LaneConstants.ONE, ORDER);
        IntVector least = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MIN_RATIO, ORDER);
        IntVector most = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MAX_RATIO, ORDER);
        IntVector floor = least.add(FLOOR_OFFSET);
        for (int j = 0; j < groups.length; j += 4) {
            FloatVector q0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (groups[j + 1] & LOW), ORDER);
            FloatVector q1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (groups[j + 1] >>> HIGH), ORDER);
            FloatVector q2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (groups[j + 2] & LOW), ORDER);
            FloatVector q3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (groups[j + 2] >>> HIGH), ORDER);

            FloatVector zero = unit.add(q0).mul(unit.add(q1)).mul(unit.add(q2).mul(unit.add(q3)));
            FloatVector one = unit.sub(q0).mul(unit.sub(q1)).mul(unit.sub(q2).mul(unit.sub(q3)));
            IntVector before = IntVector.fromMemorySegment(INTS, MEMORY, base + (groups[j] & LOW), ORDER);
            FloatVector ratio = zero.div(one)
                    .reinterpretAsInts()
                    .max(floor.sub(before))
                    .reinterpretAsFloats()
                    .mul(before.reinterpretAsFloats());
            ratio.reinterpretAsInts()
                    .max(least)
                    .min(most)
                    .intoMemorySegment(MEMORY, base + (groups[j] >>> HIGH), ORDER);
        }
    }

    private static void multiplyTwos(long message, long[] groups) {
        long base = message & ADDRESS;
        FloatVector unit = FloatVector.fromMemorySegment(FLOATS, MEMORY, LaneConstants.ONE, ORDER);
        IntVector least = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MIN_RATIO, ORDER);
        IntVector most = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MAX_RATIO, ORDER);
        IntVector floor = least.add(FLOOR_OFFSET);
        for (int j = 0; j < groups.length; j += 2) {
            FloatVector q0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (groups[j + 1] & LOW), ORDER);
            FloatVector q1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (groups[j + 1] >>> HIGH), ORDER);
            FloatVector factor = unit.add(q0).mul(unit.add(q1)).div(unit.sub(q0).mul(unit.sub(q1)));
            IntVector before = IntVector.fromMemorySegment(INTS, MEMORY, base + (groups[j] & LOW), ORDER);
            FloatVector ratio = factor.reinterpretAsInts()
                    .max(floor.sub(before))
                    .reinterpretAsFloats()
                    .mul(before.reinterpretAsFloats());
            ratio.reinterpretAsInts()
                    .max(least)
                    .min(most)
                    .intoMemorySegment(MEMORY, base + (groups[j] >>> HIGH), ORDER);
        }
    }

    private static void multiplyOnes(long message, long[] groups) {
        long base = message & ADDRESS;
        FloatVector unit = FloatVector.fromMemorySegment(FLOATS, MEMORY, LaneConstants.ONE, ORDER);
        IntVector least = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MIN_RATIO, ORDER);
        IntVector most = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MAX_RATIO, ORDER);
        for (int j = 0; j < groups.length; j += 2) {
            FloatVector q = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (groups[j + 1] & LOW), ORDER);
            FloatVector ratio = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (groups[j] & LOW), ORDER)
                    .mul(unit.add(q).div(unit.sub(q)));
            ratio.reinterpretAsInts()
                    .max(least)
                    .min(most)
                    .intoMemorySegment(MEMORY, base + (groups[j] >>> HIGH), ORDER);
        }
    }
}
