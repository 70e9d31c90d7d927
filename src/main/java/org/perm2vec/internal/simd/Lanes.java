package org.perm2vec.internal.simd;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * Gives the vector kernels their vector shape, raw memory, and the lane-wise twins of {@link Exact}. Use it only if
 * {@link Simd} finds vectors. Kernels follow three rules:
 *
 * <ul>
 *   <li>They work on {@link Scratch} memory by address. Java arrays are not aligned to cache lines, so every 512-bit
 *       access to one touches two, and a constant segment lets the JIT drop its type and liveness checks. Nothing
 *       checks an address. Under the launcher, nothing checks a vector's index in an array either. So tables must come
 *       from a validated code.
 *   <li>No vector crosses a method boundary. Vector calls use up the JIT's inlining budget quickly; past it a helper
 *       becomes a real call, its vectors move to the heap, and the kernel runs several times slower. So loads and
 *       stores are spelled out, and the functions here are passes over memory.
 *   <li>They use only operations that the JIT can compile for ARM's NEON. {@code ArchitectureTest} lists some that it
 *       cannot. On an ARM machine or an emulator, {@code -XX:+UnlockDiagnosticVMOptions -XX:+PrintIntrinsics} marks any
 *       other as "not supported".
 * </ul>
 */
public final class Lanes {
    public static final int BITS =
            Integer.getInteger(Simd.WIDTH_PROPERTY, Math.min(512, FloatVector.SPECIES_PREFERRED.vectorBitSize()));
    public static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, VectorShape.forBitSize(BITS));
    public static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    public static final int COUNT = BITS / 32;
    public static final int BYTES = BITS / 8;

    public static final MemorySegment MEMORY = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);
    public static final ByteOrder ORDER = ByteOrder.nativeOrder();
    public static final ValueLayout.OfFloat FLOAT = ValueLayout.JAVA_FLOAT_UNALIGNED;
    public static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED;

    private Lanes() {}

    /** {@link Exact#clamp} in place. Integer minima are one instruction; Java's float minima take several. */
    public static void clamp(long from, long to) {
        for (long at = from; at < to; at += BYTES) {
            IntVector bits = IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER);
            IntVector magnitude = bits.and(Integer.MAX_VALUE).min(Float.floatToRawIntBits(Exact.LLR_LIMIT));
            magnitude
                    .or(bits.and(Integer.MIN_VALUE))
                    .reinterpretAsFloats()
                    .add(0f)
                    .intoMemorySegment(MEMORY, at, ORDER);
        }
    }

    /** {@link Exact#exp} in place. */
    public static void exp(long from, long to) {
        for (long at = from; at < to; at += BYTES) {
            FloatVector x = FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER);
            FloatVector rounded = x.fma(Exact.LOG2_E, Exact.ROUND);
            FloatVector k = rounded.sub(Exact.ROUND);
            FloatVector r = k.fma(k.broadcast(-Exact.LN2_LOW), k.fma(k.broadcast(-Exact.LN2_HIGH), x));
            FloatVector p = r.fma(1f / 720, 1f / 120)
                    .fma(r, r.broadcast(1f / 24))
                    .fma(r, r.broadcast(1f / 6))
                    .fma(r, r.broadcast(0.5f))
                    .fma(r, r.broadcast(1f))
                    .fma(r, r.broadcast(1f));
            p.reinterpretAsInts()
                    .add(rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23))
                    .intoMemorySegment(MEMORY, at, ORDER);
        }
    }

    /** {@link Exact#ratio} of the first values, which fill whole vectors. One pass takes half the time of three. */
    public static void ratios(float[] llr, int count, float[] ratios) {
        for (int i = 0; i < count; i += COUNT) {
            FloatVector given = FloatVector.fromArray(FLOATS, llr, i);
            IntVector bits = given.reinterpretAsInts();
            FloatVector x = bits.and(Integer.MAX_VALUE)
                    .min(Float.floatToRawIntBits(Exact.LLR_LIMIT))
                    .or(bits.and(Integer.MIN_VALUE))
                    .reinterpretAsFloats();
            FloatVector rounded = x.fma(Exact.LOG2_E, Exact.ROUND);
            FloatVector k = rounded.sub(Exact.ROUND);
            FloatVector r = k.fma(k.broadcast(-Exact.LN2_LOW), k.fma(k.broadcast(-Exact.LN2_HIGH), x));
            IntVector ratio = r.fma(1f / 720, 1f / 120)
                    .fma(r, r.broadcast(1f / 24))
                    .fma(r, r.broadcast(1f / 6))
                    .fma(r, r.broadcast(0.5f))
                    .fma(r, r.broadcast(1f))
                    .fma(r, r.broadcast(1f))
                    .reinterpretAsInts()
                    .add(rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23));
            ratio.reinterpretAsFloats()
                    .blend(ratio.min(Exact.BELOW_ONE_BITS).reinterpretAsFloats(), given.lt(0f))
                    .intoArray(ratios, i);
        }
    }

    /** {@link Exact#clamp} of the first values, which fill whole vectors. */
    public static void clamped(float[] llr, int count, float[] clamped) {
        for (int i = 0; i < count; i += COUNT) {
            IntVector bits = FloatVector.fromArray(FLOATS, llr, i).reinterpretAsInts();
            IntVector magnitude = bits.and(Integer.MAX_VALUE).min(Float.floatToRawIntBits(Exact.LLR_LIMIT));
            magnitude
                    .or(bits.and(Integer.MIN_VALUE))
                    .reinterpretAsFloats()
                    .add(0f)
                    .intoArray(clamped, i);
        }
    }

    /** {@link Exact#log} in place. */
    public static void log(long from, long to) {
        for (long at = from; at < to; at += BYTES) {
            IntVector bits = IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER);
            IntVector exponent = bits.sub(Exact.SQRT_HALF_BITS).lanewise(VectorOperators.ASHR, 23);
            FloatVector m =
                    bits.sub(exponent.lanewise(VectorOperators.LSHL, 23)).reinterpretAsFloats();
            FloatVector s = m.sub(1f).div(m.add(1f));
            FloatVector z = s.mul(s);
            FloatVector p = z.fma(2f / 9, 2f / 7)
                    .fma(z, z.broadcast(2f / 5))
                    .fma(z, z.broadcast(2f / 3))
                    .fma(z, z.broadcast(2f));
            ((FloatVector) exponent.convert(VectorOperators.I2F, 0))
                    .fma(z.broadcast(Exact.LN2), p.mul(s))
                    .intoMemorySegment(MEMORY, at, ORDER);
        }
    }
}
