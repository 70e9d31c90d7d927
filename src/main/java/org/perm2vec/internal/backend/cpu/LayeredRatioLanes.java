package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.backend.cpu.Offsets.ADDRESS;
import static org.perm2vec.internal.backend.cpu.Offsets.LOW;
import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;

/** Runs layered sum-product on likelihood ratios, one run per lane. */
final class LayeredRatioLanes extends LaneScheduler {
    /**
     * Marks a row's first edge and its last. The loops end on these, since the JIT's set-up for a counted loop costs as
     * much as a short row.
     */
    private static final long FIRST = 1L << 32;

    private static final long LAST = 1L << 33;

    /** For each edge, the offset of its column's total from the first message, and its marks. */
    private final long[] edges;
    /**
     * After the messages lie two vectors for each edge of the row in hand: its tanh, and the product of those before
     * it.
     */
    private final long row;

    LayeredRatioLanes(Group group, BpSettings settings) {
        ParityCheck h = settings.graph();
        int widest = IntStream.range(0, h.rows()).map(h::rowDegree).max().orElseThrow();
        super(group, settings, h.ones() + 2L * widest);
        row = message + (long) h.ones() * BYTES;
        edges = new long[h.ones()];
        for (int r = 0; r < h.rows(); r++) {
            for (int e = h.rowStart(r); e < h.rowStart(r + 1); e++) {
                edges[e] = (total - message + (long) h.column(e) * BYTES)
                        | (e == h.rowStart(r) ? FIRST : 0)
                        | (e + 1 == h.rowStart(r + 1) ? LAST : 0);
            }
        }
    }

    @Override
    void iterate(int fresh, boolean allFresh) {
        markFresh(fresh);
        startTotals(fresh);
        rows(message, edges, row, keep);
    }

    private static void rows(long message, long[] edges, long row, long old) {
        long base = message & ADDRESS;
        IntVector keep = IntVector.fromMemorySegment(INTS, MEMORY, old, ORDER);
        FloatVector unit = FloatVector.fromMemorySegment(FLOATS, MEMORY, LaneConstants.ONE, ORDER);
        FloatVector start = FloatVector.fromMemorySegment(FLOATS, MEMORY, LaneConstants.PRODUCT_START, ORDER);
        IntVector least = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MIN_RATIO, ORDER);
        IntVector most = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MAX_RATIO, ORDER);
        for (int next = 0; next < edges.length; ) {
            FloatVector running = start;
            long at = row;
            long edge;
            do {
                edge = edges[next];
                FloatVector q = IntVector.fromMemorySegment(INTS, MEMORY, base + (next++ & LOW) * BYTES, ORDER)
                        .and(keep)
                        .reinterpretAsFloats();
                FloatVector zero = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (edge & LOW), ORDER)
                        .mul(unit.sub(q));
                FloatVector one = unit.add(q);
                FloatVector tanh = zero.sub(one).div(zero.add(one));
                tanh.intoMemorySegment(MEMORY, at & ADDRESS, ORDER);
                running.intoMemorySegment(MEMORY, (at & ADDRESS) + BYTES, ORDER);
                running = running.mul(tanh);
                at += 2L * BYTES;
            } while ((edge & LAST) == 0);
            running = unit;
            int e = next;
            do {
                edge = edges[--e];
                at -= 2L * BYTES;
                long own = base + (e & LOW) * BYTES;
                FloatVector q = FloatVector.fromMemorySegment(FLOATS, MEMORY, (at & ADDRESS) + BYTES, ORDER)
                        .mul(running);
                running = running.mul(FloatVector.fromMemorySegment(FLOATS, MEMORY, at & ADDRESS, ORDER));
                FloatVector was = IntVector.fromMemorySegment(INTS, MEMORY, own, ORDER)
                        .and(keep)
                        .reinterpretAsFloats();
                FloatVector before = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (edge & LOW), ORDER);
                IntVector ratio = before.mul(
                                unit.sub(was).mul(unit.add(q)).div(unit.add(was).mul(unit.sub(q))))
                        .reinterpretAsInts();
                VectorMask<Integer> inBounds = ratio.max(least).min(most).eq(ratio);
                before.reinterpretAsInts().blend(ratio, inBounds).intoMemorySegment(MEMORY, base + (edge & LOW), ORDER);
                was.reinterpretAsInts().blend(q.reinterpretAsInts(), inBounds).intoMemorySegment(MEMORY, own, ORDER);
            } while ((edge & FIRST) == 0);
        }
    }
}
