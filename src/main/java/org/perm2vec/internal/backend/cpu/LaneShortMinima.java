package org.perm2vec.internal.backend.cpu;

import static jdk.incubator.vector.VectorOperators.XOR;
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
 * Runs min-sum on rows of four to eight slots, one run per lane. Such a row stays in registers; a longer one would pass
 * the JIT's inlining limit. Magnitudes of floats order as their bits do, so the minima are taken on integers.
 */
final class LaneShortMinima {
    /** Each row takes this many entries of the table, whatever its degree. */
    static final int MOST_SLOTS = 8;

    private LaneShortMinima() {}

    static void update(MinSumLanes.Stretch rows) {
        long[] columns = rows.columns();
        int degree = rows.degree();
        long first = rows.messages();
        long in = rows.input() & ADDRESS;
        long out = rows.total() & ADDRESS;
        boolean layered = in == out;
        FloatVector minus = FloatVector.fromMemorySegment(FLOATS, MEMORY, rows.keep(), ORDER);
        IntVector sign = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.SIGN, ORDER);
        IntVector size = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MAGNITUDE, ORDER);
        IntVector limit = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.LLR_LIMIT, ORDER);
        IntVector factor = IntVector.broadcast(INTS, Float.floatToRawIntBits(rows.scale()));

        for (int j = 0; j < columns.length; j += MOST_SLOTS / 2) {
            long own = (first + (long) (j >> 2) * degree * BYTES) & ADDRESS;
            FloatVector t0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own, ORDER)
                    .fma(minus, FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j] & LOW), ORDER));
            IntVector b0 = t0.reinterpretAsInts();
            IntVector a0 = b0.and(size);
            FloatVector t1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + BYTES, ORDER)
                    .fma(minus, FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j] >>> HIGH), ORDER));
            IntVector b1 = t1.reinterpretAsInts();
            IntVector a1 = b1.and(size);
            FloatVector t2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 2L * BYTES, ORDER)
                    .fma(minus, FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j + 1] & LOW), ORDER));
            IntVector b2 = t2.reinterpretAsInts();
            IntVector a2 = b2.and(size);
            FloatVector t3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 3L * BYTES, ORDER)
                    .fma(minus, FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j + 1] >>> HIGH), ORDER));
            IntVector b3 = t3.reinterpretAsInts();
            IntVector a3 = b3.and(size);
            IntVector signs = b0.lanewise(XOR, b1).lanewise(XOR, b2).lanewise(XOR, b3);
            // Every output takes in one of the last two magnitudes, so those alone keep it within the limit.
            FloatVector t4 = t0;
            IntVector b4 = b0;
            IntVector a4 = limit;
            FloatVector t5 = t0;
            IntVector b5 = b0;
            IntVector a5 = limit;
            FloatVector t6 = t0;
            IntVector b6 = b0;
            IntVector a6 = limit;
            FloatVector t7 = t0;
            IntVector b7 = b0;
            IntVector a7 = limit;
            if (degree > 4) {
                t4 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 4L * BYTES, ORDER)
                        .fma(minus, FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j + 2] & LOW), ORDER));
                b4 = t4.reinterpretAsInts();
                a4 = b4.and(size);
                signs = signs.lanewise(XOR, b4);
            }
            if (degree > 5) {
                t5 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 5L * BYTES, ORDER)
                        .fma(
                                minus,
                                FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j + 2] >>> HIGH), ORDER));
                b5 = t5.reinterpretAsInts();
                a5 = b5.and(size);
                signs = signs.lanewise(XOR, b5);
            }
            if (degree > 6) {
                t6 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 6L * BYTES, ORDER)
                        .fma(minus, FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j + 3] & LOW), ORDER));
                b6 = t6.reinterpretAsInts();
                a6 = b6.and(size);
                signs = signs.lanewise(XOR, b6);
            }
            if (degree > 7) {
                t7 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 7L * BYTES, ORDER)
                        .fma(
                                minus,
                                FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j + 3] >>> HIGH), ORDER));
                b7 = t7.reinterpretAsInts();
                a7 = b7.and(size);
                signs = signs.lanewise(XOR, b7);
                a6 = a6.min(limit);
                a7 = a7.min(limit);
            }
            // This is an addition because the JIT cannot spread one over the logic of every edge.
            IntVector signed = signs.and(sign).add(factor);
            IntVector a01 = a0.min(a1);
            IntVector a23 = a2.min(a3);
            IntVector a45 = a4.min(a5);
            IntVector a67 = a6.min(a7);
            IntVector later = a45.min(a67);
            IntVector earlier = a01.min(a23);
            IntVector others = a23.min(later);
            FloatVector m = a1.min(others)
                    .reinterpretAsFloats()
                    .mul(b0.and(sign).lanewise(XOR, signed).reinterpretAsFloats());
            m.intoMemorySegment(MEMORY, own, ORDER);
            m.add(layered ? t0 : FloatVector.fromMemorySegment(FLOATS, MEMORY, out + (columns[j] & LOW), ORDER))
                    .intoMemorySegment(MEMORY, out + (columns[j] & LOW), ORDER);
            m = a0.min(others)
                    .reinterpretAsFloats()
                    .mul(b1.and(sign).lanewise(XOR, signed).reinterpretAsFloats());
            m.intoMemorySegment(MEMORY, own + BYTES, ORDER);
            m.add(layered ? t1 : FloatVector.fromMemorySegment(FLOATS, MEMORY, out + (columns[j] >>> HIGH), ORDER))
                    .intoMemorySegment(MEMORY, out + (columns[j] >>> HIGH), ORDER);
            others = a01.min(later);
            m = a3.min(others)
                    .reinterpretAsFloats()
                    .mul(b2.and(sign).lanewise(XOR, signed).reinterpretAsFloats());
            m.intoMemorySegment(MEMORY, own + 2L * BYTES, ORDER);
            m.add(layered ? t2 : FloatVector.fromMemorySegment(FLOATS, MEMORY, out + (columns[j + 1] & LOW), ORDER))
                    .intoMemorySegment(MEMORY, out + (columns[j + 1] & LOW), ORDER);
            m = a2.min(others)
                    .reinterpretAsFloats()
                    .mul(b3.and(sign).lanewise(XOR, signed).reinterpretAsFloats());
            m.intoMemorySegment(MEMORY, own + 3L * BYTES, ORDER);
            m.add(layered ? t3 : FloatVector.fromMemorySegment(FLOATS, MEMORY, out + (columns[j + 1] >>> HIGH), ORDER))
                    .intoMemorySegment(MEMORY, out + (columns[j + 1] >>> HIGH), ORDER);
            others = a67.min(earlier);
            if (degree > 4) {
                m = a5.min(others)
                        .reinterpretAsFloats()
                        .mul(b4.and(sign).lanewise(XOR, signed).reinterpretAsFloats());
                m.intoMemorySegment(MEMORY, own + 4L * BYTES, ORDER);
                m.add(layered ? t4 : FloatVector.fromMemorySegment(FLOATS, MEMORY, out + (columns[j + 2] & LOW), ORDER))
                        .intoMemorySegment(MEMORY, out + (columns[j + 2] & LOW), ORDER);
            }
            if (degree > 5) {
                m = a4.min(others)
                        .reinterpretAsFloats()
                        .mul(b5.and(sign).lanewise(XOR, signed).reinterpretAsFloats());
                m.intoMemorySegment(MEMORY, own + 5L * BYTES, ORDER);
                m.add(
                                layered
                                        ? t5
                                        : FloatVector.fromMemorySegment(
                                                FLOATS, MEMORY, out + (columns[j + 2] >>> HIGH), ORDER))
                        .intoMemorySegment(MEMORY, out + (columns[j + 2] >>> HIGH), ORDER);
            }
            if (degree > 6) {
                others = a45.min(earlier);
                m = a7.min(others)
                        .reinterpretAsFloats()
                        .mul(b6.and(sign).lanewise(XOR, signed).reinterpretAsFloats());
                m.intoMemorySegment(MEMORY, own + 6L * BYTES, ORDER);
                m.add(layered ? t6 : FloatVector.fromMemorySegment(FLOATS, MEMORY, out + (columns[j + 3] & LOW), ORDER))
                        .intoMemorySegment(MEMORY, out + (columns[j + 3] & LOW), ORDER);
            }
            if (degree > 7) {
                m = a6.min(others)
                        .reinterpretAsFloats()
                        .mul(b7.and(sign).lanewise(XOR, signed).reinterpretAsFloats());
                m.intoMemorySegment(MEMORY, own + 7L * BYTES, ORDER);
                m.add(
                                layered
                                        ? t7
                                        : FloatVector.fromMemorySegment(
                                                FLOATS, MEMORY, out + (columns[j + 3] >>> HIGH), ORDER))
                        .intoMemorySegment(MEMORY, out + (columns[j + 3] >>> HIGH), ORDER);
            }
        }
    }
}
