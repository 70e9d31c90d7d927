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
 * Runs min-sum on long rows, whose number of slots is a multiple of four, one run per lane. One pass finds a row's two
 * least magnitudes, and another makes its messages.
 */
final class LaneLongMinima {
    private LaneLongMinima() {}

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

        for (int row = 0; row < columns.length; row += degree / 2) {
            IntVector least = limit;
            IntVector second = limit;
            IntVector signs = limit;
            for (int j = row; j < row + degree / 2; j += 2) {
                long own = (first + j * (2L * BYTES)) & ADDRESS;
                IntVector b0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own, ORDER)
                        .fma(minus, FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j] & LOW), ORDER))
                        .reinterpretAsInts();
                IntVector b1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + BYTES, ORDER)
                        .fma(minus, FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j] >>> HIGH), ORDER))
                        .reinterpretAsInts();
                IntVector b2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 2L * BYTES, ORDER)
                        .fma(minus, FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j + 1] & LOW), ORDER))
                        .reinterpretAsInts();
                IntVector b3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, own + 3L * BYTES, ORDER)
                        .fma(
                                minus,
                                FloatVector.fromMemorySegment(FLOATS, MEMORY, in + (columns[j + 1] >>> HIGH), ORDER))
                        .reinterpretAsInts();
                b0.intoMemorySegment(MEMORY, own, ORDER);
                b1.intoMemorySegment(MEMORY, own + BYTES, ORDER);
                b2.intoMemorySegment(MEMORY, own + 2L * BYTES, ORDER);
                b3.intoMemorySegment(MEMORY, own + 3L * BYTES, ORDER);
                signs = signs.lanewise(XOR, b0)
                        .lanewise(XOR, b1)
                        .lanewise(XOR, b2)
                        .lanewise(XOR, b3);
                IntVector a = b0.and(size);
                second = second.min(least.max(a));
                least = least.min(a);
                a = b1.and(size);
                second = second.min(least.max(a));
                least = least.min(a);
                a = b2.and(size);
                second = second.min(least.max(a));
                least = least.min(a);
                a = b3.and(size);
                second = second.min(least.max(a));
                least = least.min(a);
            }
            FloatVector signed = signs.and(sign).lanewise(XOR, factor).reinterpretAsFloats();
            IntVector forOthers = least.reinterpretAsFloats().mul(signed).reinterpretAsInts();
            IntVector forLeast = second.reinterpretAsFloats().mul(signed).reinterpretAsInts();
            for (int j = row; j < row + degree / 2; j += 2) {
                long own = (first + j * (2L * BYTES)) & ADDRESS;
                IntVector b = IntVector.fromMemorySegment(INTS, MEMORY, own, ORDER);
                FloatVector m = forOthers
                        .blend(forLeast, b.and(size).eq(least))
                        .lanewise(XOR, b.and(sign))
                        .reinterpretAsFloats();
                m.intoMemorySegment(MEMORY, own, ORDER);
                m.add(
                                layered
                                        ? b.reinterpretAsFloats()
                                        : FloatVector.fromMemorySegment(
                                                FLOATS, MEMORY, out + (columns[j] & LOW), ORDER))
                        .intoMemorySegment(MEMORY, out + (columns[j] & LOW), ORDER);
                b = IntVector.fromMemorySegment(INTS, MEMORY, own + BYTES, ORDER);
                m = forOthers
                        .blend(forLeast, b.and(size).eq(least))
                        .lanewise(XOR, b.and(sign))
                        .reinterpretAsFloats();
                m.intoMemorySegment(MEMORY, own + BYTES, ORDER);
                m.add(
                                layered
                                        ? b.reinterpretAsFloats()
                                        : FloatVector.fromMemorySegment(
                                                FLOATS, MEMORY, out + (columns[j] >>> HIGH), ORDER))
                        .intoMemorySegment(MEMORY, out + (columns[j] >>> HIGH), ORDER);
                b = IntVector.fromMemorySegment(INTS, MEMORY, own + 2L * BYTES, ORDER);
                m = forOthers
                        .blend(forLeast, b.and(size).eq(least))
                        .lanewise(XOR, b.and(sign))
                        .reinterpretAsFloats();
                m.intoMemorySegment(MEMORY, own + 2L * BYTES, ORDER);
                m.add(
                                layered
                                        ? b.reinterpretAsFloats()
                                        : FloatVector.fromMemorySegment(
                                                FLOATS, MEMORY, out + (columns[j + 1] & LOW), ORDER))
                        .intoMemorySegment(MEMORY, out + (columns[j + 1] & LOW), ORDER);
                b = IntVector.fromMemorySegment(INTS, MEMORY, own + 3L * BYTES, ORDER);
                m = forOthers
                        .blend(forLeast, b.and(size).eq(least))
                        .lanewise(XOR, b.and(sign))
                        .reinterpretAsFloats();
                m.intoMemorySegment(MEMORY, own + 3L * BYTES, ORDER);
                m.add(
                                layered
                                        ? b.reinterpretAsFloats()
                                        : FloatVector.fromMemorySegment(
                                                FLOATS, MEMORY, out + (columns[j + 1] >>> HIGH), ORDER))
                        .intoMemorySegment(MEMORY, out + (columns[j + 1] >>> HIGH), ORDER);
            }
        }
    }
}
