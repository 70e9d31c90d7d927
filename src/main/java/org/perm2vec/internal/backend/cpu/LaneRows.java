package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.backend.cpu.Offsets.ADDRESS;
import static org.perm2vec.internal.backend.cpu.Offsets.HIGH;
import static org.perm2vec.internal.backend.cpu.Offsets.LOW;
import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.perm2vec.internal.backend.GroupedGraph;

/**
 * Updates the check nodes of sum-product, one run per lane: each slot gets the product of the other tanh values in its
 * row.
 */
final class LaneRows {
    /** What the plan's inputs hold. */
    enum Incoming {
        TANH,
        /** Total likelihood ratios, from which each edge takes its old message out. */
        TOTALS,
        /** Totals as in {@link #TOTALS}, but some lanes have no old messages. */
        SOME_FRESH
    }

    private static final long GROUP_BYTES = (long) GroupedGraph.GROUP * BYTES;

    private final long message;
    private final long[] reading;
    private final long[] rest;
    private final long shortRows;
    private final long[] shortInputs;

    /** {@code message} is the address of slot 0. */
    LaneRows(RowPlan plan, long message) {
        this.message = message;
        reading = Offsets.paired(plan.reading());
        rest = Offsets.paired(plan.rest());
        shortRows = message + (long) plan.longSlots() * BYTES;
        shortInputs = Offsets.paired(plan.shortInputs());
    }

    /** {@code old} is the address of a vector with zeros in the fresh lanes and ones in the rest. */
    void update(Incoming input, long old) {
        if (shortRows != message) {
            read(message, reading, input != Incoming.TANH, input == Incoming.SOME_FRESH, old);
            drain(message, rest);
        }
        if (shortInputs.length > 0) {
            LaneShortRows.update(
                    message, shortRows, shortInputs, input != Incoming.TANH, input == Incoming.SOME_FRESH, old);
        }
    }

    private static void read(long message, long[] steps, boolean divides, boolean masks, long old) {
        long base = message & ADDRESS;
        long margin = (message - GROUP_BYTES) & ADDRESS;
        IntVector keep = IntVector.fromMemorySegment(INTS, MEMORY, old, ORDER);
        FloatVector unit = FloatVector.fromMemorySegment(FLOATS, MEMORY, LaneConstants.ONE, ORDER);
        FloatVector first = FloatVector.fromMemorySegment(FLOATS, MEMORY, LaneConstants.PRODUCT_START, ORDER);
        FloatVector prefix = first;
        FloatVector suffix = unit;
        FloatVector t0 = unit;
        FloatVector t1 = unit;
        FloatVector t2 = unit;
        FloatVector t3 = unit;
        for (int j = 0; j < steps.length; j += 4) {
            long flags = steps[j + 2] >>> HIGH;
            long before = margin + j * (GROUP_BYTES / 4);
            long own = before + GROUP_BYTES;
            long started = base + (steps[j + 2] & LOW);
            FloatVector low = t0.mul(t1);
            FloatVector high = t2.mul(t3);
            t1.mul(high).intoMemorySegment(MEMORY, before, ORDER);
            t0.mul(high).intoMemorySegment(MEMORY, before + BYTES, ORDER);
            t3.mul(low).intoMemorySegment(MEMORY, before + 2L * BYTES, ORDER);
            t2.mul(low).intoMemorySegment(MEMORY, before + 3L * BYTES, ORDER);
            FloatVector product = low.mul(high);
            prefix.intoMemorySegment(MEMORY, started, ORDER);
            product.intoMemorySegment(MEMORY, started + BYTES, ORDER);
            prefix = (flags & RowPlan.ENDS_PREFIX) != 0 ? first : prefix.mul(product);
            t0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (steps[j] & LOW), ORDER);
            t1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (steps[j] >>> HIGH), ORDER);
            t2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (steps[j + 1] & LOW), ORDER);
            t3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (steps[j + 1] >>> HIGH), ORDER);
            if (divides) {
                FloatVector q0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own, ORDER);
                FloatVector q1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + BYTES, ORDER);
                FloatVector q2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 2L * BYTES, ORDER);
                FloatVector q3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 3L * BYTES, ORDER);
                if (masks) {
                    q0 = q0.reinterpretAsInts().and(keep).reinterpretAsFloats();
                    q1 = q1.reinterpretAsInts().and(keep).reinterpretAsFloats();
                    q2 = q2.reinterpretAsInts().and(keep).reinterpretAsFloats();
                    q3 = q3.reinterpretAsInts().and(keep).reinterpretAsFloats();
                }
                FloatVector zero = t0.mul(unit.sub(q0));
                FloatVector one = unit.add(q0);
                t0 = zero.sub(one).div(zero.add(one));
                zero = t1.mul(unit.sub(q1));
                one = unit.add(q1);
                t1 = zero.sub(one).div(zero.add(one));
                zero = t2.mul(unit.sub(q2));
                one = unit.add(q2);
                t2 = zero.sub(one).div(zero.add(one));
                zero = t3.mul(unit.sub(q3));
                one = unit.add(q3);
                t3 = zero.sub(one).div(zero.add(one));
            }
            if ((flags & RowPlan.FINISHES) != 0) {
                long at = base + (steps[j + 3] & LOW);
                long ring = base + (steps[j + 3] >>> HIGH);
                FloatVector outside = FloatVector.fromMemorySegment(FLOATS, MEMORY, ring, ORDER)
                        .mul(suffix);
                suffix = (flags & RowPlan.ENDS_SUFFIX) != 0
                        ? unit
                        : suffix.mul(FloatVector.fromMemorySegment(FLOATS, MEMORY, ring + BYTES, ORDER));
                FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER)
                        .mul(outside)
                        .intoMemorySegment(MEMORY, at, ORDER);
                FloatVector.fromMemorySegment(FLOATS, MEMORY, at + BYTES, ORDER)
                        .mul(outside)
                        .intoMemorySegment(MEMORY, at + BYTES, ORDER);
                FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 2L * BYTES, ORDER)
                        .mul(outside)
                        .intoMemorySegment(MEMORY, at + 2L * BYTES, ORDER);
                FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 3L * BYTES, ORDER)
                        .mul(outside)
                        .intoMemorySegment(MEMORY, at + 3L * BYTES, ORDER);
            }
        }
    }

    /**
     * Takes the steps after the last group is started. The JIT would box the tanh vectors if the loop in {@link #read}
     * could skip them.
     */
    private static void drain(long message, long[] steps) {
        long base = message & ADDRESS;
        FloatVector unit = FloatVector.fromMemorySegment(FLOATS, MEMORY, LaneConstants.ONE, ORDER);
        FloatVector suffix = unit;
        for (int j = 0; j < steps.length; j += 4) {
            long flags = steps[j + 2] >>> HIGH;
            long at = base + (steps[j + 3] & LOW);
            long ring = base + (steps[j + 3] >>> HIGH);
            FloatVector outside =
                    FloatVector.fromMemorySegment(FLOATS, MEMORY, ring, ORDER).mul(suffix);
            suffix = (flags & RowPlan.ENDS_SUFFIX) != 0
                    ? unit
                    : suffix.mul(FloatVector.fromMemorySegment(FLOATS, MEMORY, ring + BYTES, ORDER));
            FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER)
                    .mul(outside)
                    .intoMemorySegment(MEMORY, at, ORDER);
            FloatVector.fromMemorySegment(FLOATS, MEMORY, at + BYTES, ORDER)
                    .mul(outside)
                    .intoMemorySegment(MEMORY, at + BYTES, ORDER);
            FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 2L * BYTES, ORDER)
                    .mul(outside)
                    .intoMemorySegment(MEMORY, at + 2L * BYTES, ORDER);
            FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 3L * BYTES, ORDER)
                    .mul(outside)
                    .intoMemorySegment(MEMORY, at + 3L * BYTES, ORDER);
        }
    }
}
