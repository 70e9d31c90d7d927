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

/**
 * Updates the check nodes of sum-product for rows of two groups, as LDPC codes have them. Such a row stays in
 * registers, so each message is stored once. A loop for longer rows would pass the JIT's inlining limit.
 */
final class LaneShortRows {
    private LaneShortRows() {}

    /**
     * Does the work of {@link LaneRows#update} for the slots from address {@code first} on. {@code inputs} has their
     * offsets from slot 0.
     */
    static void update(long message, long first, long[] inputs, boolean divides, boolean masks, long old) {
        long base = message & ADDRESS;
        long slots = first & ADDRESS;
        IntVector keep = IntVector.fromMemorySegment(INTS, MEMORY, old, ORDER);
        FloatVector unit = FloatVector.fromMemorySegment(FLOATS, MEMORY, LaneConstants.ONE, ORDER);
        FloatVector start = FloatVector.fromMemorySegment(FLOATS, MEMORY, LaneConstants.PRODUCT_START, ORDER);
        for (int j = 0; j < inputs.length; j += 4) {
            long own = slots + j * (2L * BYTES);
            FloatVector t0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (inputs[j] & LOW), ORDER);
            FloatVector t1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (inputs[j] >>> HIGH), ORDER);
            FloatVector t2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (inputs[j + 1] & LOW), ORDER);
            FloatVector t3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (inputs[j + 1] >>> HIGH), ORDER);
            FloatVector t4 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (inputs[j + 2] & LOW), ORDER);
            FloatVector t5 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (inputs[j + 2] >>> HIGH), ORDER);
            FloatVector t6 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (inputs[j + 3] & LOW), ORDER);
            FloatVector t7 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + (inputs[j + 3] >>> HIGH), ORDER);
            if (divides) {
                FloatVector q0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own, ORDER);
                FloatVector q1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + BYTES, ORDER);
                FloatVector q2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 2L * BYTES, ORDER);
                FloatVector q3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 3L * BYTES, ORDER);
                FloatVector q4 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 4L * BYTES, ORDER);
                FloatVector q5 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 5L * BYTES, ORDER);
                FloatVector q6 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 6L * BYTES, ORDER);
                FloatVector q7 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 7L * BYTES, ORDER);
                if (masks) {
                    q0 = q0.reinterpretAsInts().and(keep).reinterpretAsFloats();
                    q1 = q1.reinterpretAsInts().and(keep).reinterpretAsFloats();
                    q2 = q2.reinterpretAsInts().and(keep).reinterpretAsFloats();
                    q3 = q3.reinterpretAsInts().and(keep).reinterpretAsFloats();
                    q4 = q4.reinterpretAsInts().and(keep).reinterpretAsFloats();
                    q5 = q5.reinterpretAsInts().and(keep).reinterpretAsFloats();
                    q6 = q6.reinterpretAsInts().and(keep).reinterpretAsFloats();
                    q7 = q7.reinterpretAsInts().and(keep).reinterpretAsFloats();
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
                zero = t4.mul(unit.sub(q4));
                one = unit.add(q4);
                t4 = zero.sub(one).div(zero.add(one));
                zero = t5.mul(unit.sub(q5));
                one = unit.add(q5);
                t5 = zero.sub(one).div(zero.add(one));
                zero = t6.mul(unit.sub(q6));
                one = unit.add(q6);
                t6 = zero.sub(one).div(zero.add(one));
                zero = t7.mul(unit.sub(q7));
                one = unit.add(q7);
                t7 = zero.sub(one).div(zero.add(one));
            }
            FloatVector t01 = t0.mul(t1);
            FloatVector t23 = t2.mul(t3);
            FloatVector t45 = t4.mul(t5);
            FloatVector t67 = t6.mul(t7);
            FloatVector later = start.mul(t45.mul(t67));
            FloatVector earlier = start.mul(t01.mul(t23));
            t1.mul(t23).mul(later).intoMemorySegment(MEMORY, own, ORDER);
            t0.mul(t23).mul(later).intoMemorySegment(MEMORY, own + BYTES, ORDER);
            t3.mul(t01).mul(later).intoMemorySegment(MEMORY, own + 2L * BYTES, ORDER);
            t2.mul(t01).mul(later).intoMemorySegment(MEMORY, own + 3L * BYTES, ORDER);
            t5.mul(t67).mul(earlier).intoMemorySegment(MEMORY, own + 4L * BYTES, ORDER);
            t4.mul(t67).mul(earlier).intoMemorySegment(MEMORY, own + 5L * BYTES, ORDER);
            t7.mul(t45).mul(earlier).intoMemorySegment(MEMORY, own + 6L * BYTES, ORDER);
            t6.mul(t45).mul(earlier).intoMemorySegment(MEMORY, own + 7L * BYTES, ORDER);
        }
    }
}
