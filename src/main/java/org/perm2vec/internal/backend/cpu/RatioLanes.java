package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/** Sum-product on likelihood ratios, one run per lane. */
final class RatioLanes extends LaneScheduler {
    private static final int MIN_BITS = Float.floatToRawIntBits(GroupedGraph.MIN_RATIO);
    private static final int MAX_BITS = Float.floatToRawIntBits(GroupedGraph.MAX_RATIO);

    /** Column and slot of each column with at most one edge. */
    private final int[] lone;
    /** Column and four slots of the first group of every other column. */
    private final int[] firstGroups;
    /** The same for the remaining groups, with columns interleaved so that no product waits for the one before. */
    private final int[] laterGroups;

    RatioLanes(Code code, BpSettings settings) {
        super(code, settings, true);
        IntStream.Builder singles = IntStream.builder();
        IntStream.Builder first = IntStream.builder();
        IntStream.Builder later = IntStream.builder();
        int[] columns = IntStream.range(0, n).toArray();
        for (int j = 0; columns.length > 0; j += GroupedGraph.GROUP) {
            for (int v : columns) {
                int degree = code.h().columnDegree(v);
                int from = (v == 0 ? 0 : graph.columnEnd()[v - 1]) + j;
                if (degree <= 1) {
                    singles.add(v * BYTES).add((degree == 0 ? graph.slots() : graph.columnSlots()[from]) * BYTES);
                } else {
                    IntStream.Builder groups = (j == 0 ? first : later).add(v * BYTES);
                    Arrays.stream(graph.columnSlots(), from, from + GroupedGraph.GROUP)
                            .forEach(slot -> groups.add(slot * BYTES));
                }
            }
            int covered = j + GroupedGraph.GROUP;
            columns = Arrays.stream(columns)
                    .filter(v -> code.h().columnDegree(v) > covered)
                    .toArray();
        }
        lone = singles.build().toArray();
        firstGroups = first.build().toArray();
        laterGroups = later.build().toArray();
    }

    @Override
    void iterate(int fresh, boolean allFresh) {
        int start = 0;
        if (allFresh) {
            channelTanh();
            for (int end : bandEnd) {
                startBand(start, end, total, slotColumn);
                finishBand(start, end);
                start = end;
            }
        } else {
            admit(fresh);
            for (int end : bandEnd) {
                startBandFromRatios(start, end);
                finishBand(start, end);
                start = end;
            }
        }
        multiplyLone();
        multiplyGroups(channel, firstGroups);
        multiplyGroups(total, laterGroups);
    }

    /** Before any message exists, all edges of a column carry the same tanh. */
    private void channelTanh() {
        for (long at = 0; at < (long) n * BYTES; at += BYTES) {
            FloatVector ratio = FloatVector.fromMemorySegment(FLOATS, MEMORY, channel + at, ORDER);
            ratio.sub(1f).div(ratio.add(1f)).intoMemorySegment(MEMORY, total + at, ORDER);
        }
        FloatVector.broadcast(FLOATS, 1f).intoMemorySegment(MEMORY, total + (long) n * BYTES, ORDER);
    }

    private void admit(int fresh) {
        markFresh(fresh);
        FloatVector.broadcast(FLOATS, GroupedGraph.MAX_RATIO)
                .intoMemorySegment(MEMORY, total + (long) n * BYTES, ORDER);
        if (fresh != 0) {
            VectorMask<Float> lanes = VectorMask.fromLong(FLOATS, fresh);
            for (long at = 0; at < (long) n * BYTES; at += BYTES) {
                FloatVector.fromMemorySegment(FLOATS, MEMORY, total + at, ORDER)
                        .blend(FloatVector.fromMemorySegment(FLOATS, MEMORY, channel + at, ORDER), lanes)
                        .intoMemorySegment(MEMORY, total + at, ORDER);
            }
        }
    }

    /** {@link #startBand} with the divisions fused in, so that they overlap with the products. */
    private void startBandFromRatios(int start, int end) {
        IntVector old = IntVector.fromMemorySegment(INTS, MEMORY, keep, ORDER);
        FloatVector unit = FloatVector.broadcast(FLOATS, 1f);
        FloatVector prefix = FloatVector.broadcast(FLOATS, GroupedGraph.PRODUCT_START);
        long group = partial;
        for (int s = start; s < end; s += 4, group += 2L * BYTES) {
            if (startsRow[s]) {
                prefix = FloatVector.broadcast(FLOATS, GroupedGraph.PRODUCT_START);
            }
            long at = message + (long) s * BYTES;
            FloatVector q = IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER)
                    .and(old)
                    .reinterpretAsFloats();
            FloatVector zero = FloatVector.fromMemorySegment(FLOATS, MEMORY, total + slotColumn[s], ORDER)
                    .mul(unit.sub(q));
            FloatVector one = unit.add(q);
            FloatVector t0 = zero.sub(one).div(zero.add(one));
            q = IntVector.fromMemorySegment(INTS, MEMORY, at + BYTES, ORDER)
                    .and(old)
                    .reinterpretAsFloats();
            zero = FloatVector.fromMemorySegment(FLOATS, MEMORY, total + slotColumn[s + 1], ORDER)
                    .mul(unit.sub(q));
            one = unit.add(q);
            FloatVector t1 = zero.sub(one).div(zero.add(one));
            q = IntVector.fromMemorySegment(INTS, MEMORY, at + 2L * BYTES, ORDER)
                    .and(old)
                    .reinterpretAsFloats();
            zero = FloatVector.fromMemorySegment(FLOATS, MEMORY, total + slotColumn[s + 2], ORDER)
                    .mul(unit.sub(q));
            one = unit.add(q);
            FloatVector t2 = zero.sub(one).div(zero.add(one));
            q = IntVector.fromMemorySegment(INTS, MEMORY, at + 3L * BYTES, ORDER)
                    .and(old)
                    .reinterpretAsFloats();
            zero = FloatVector.fromMemorySegment(FLOATS, MEMORY, total + slotColumn[s + 3], ORDER)
                    .mul(unit.sub(q));
            one = unit.add(q);
            FloatVector t3 = zero.sub(one).div(zero.add(one));
            FloatVector low = t0.mul(t1);
            FloatVector high = t2.mul(t3);
            t1.mul(high).intoMemorySegment(MEMORY, at, ORDER);
            t0.mul(high).intoMemorySegment(MEMORY, at + BYTES, ORDER);
            t3.mul(low).intoMemorySegment(MEMORY, at + 2L * BYTES, ORDER);
            t2.mul(low).intoMemorySegment(MEMORY, at + 3L * BYTES, ORDER);
            FloatVector product = low.mul(high);
            prefix.intoMemorySegment(MEMORY, group, ORDER);
            product.intoMemorySegment(MEMORY, group + BYTES, ORDER);
            prefix = prefix.mul(product);
        }
    }

    private void multiplyLone() {
        FloatVector unit = FloatVector.broadcast(FLOATS, 1f);
        for (int j = 0; j < lone.length; j += 2) {
            FloatVector q = FloatVector.fromMemorySegment(FLOATS, MEMORY, message + lone[j + 1], ORDER);
            FloatVector ratio = FloatVector.fromMemorySegment(FLOATS, MEMORY, channel + lone[j], ORDER)
                    .mul(unit.add(q).div(unit.sub(q)));
            ratio.reinterpretAsInts().max(MIN_BITS).min(MAX_BITS).intoMemorySegment(MEMORY, total + lone[j], ORDER);
        }
    }

    /** Multiplies the ratio at {@code source} by a group's four messages. Positive floats clamp as integers. */
    private void multiplyGroups(long source, int[] groups) {
        FloatVector unit = FloatVector.broadcast(FLOATS, 1f);
        for (int j = 0; j < groups.length; j += 5) {
            FloatVector q0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, message + groups[j + 1], ORDER);
            FloatVector q1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, message + groups[j + 2], ORDER);
            FloatVector q2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, message + groups[j + 3], ORDER);
            FloatVector q3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, message + groups[j + 4], ORDER);
            FloatVector zero = unit.add(q0).mul(unit.add(q1)).mul(unit.add(q2).mul(unit.add(q3)));
            FloatVector one = unit.sub(q0).mul(unit.sub(q1)).mul(unit.sub(q2).mul(unit.sub(q3)));
            FloatVector ratio = FloatVector.fromMemorySegment(FLOATS, MEMORY, source + groups[j], ORDER)
                    .mul(zero.div(one));
            ratio.reinterpretAsInts().max(MIN_BITS).min(MAX_BITS).intoMemorySegment(MEMORY, total + groups[j], ORDER);
        }
    }
}
