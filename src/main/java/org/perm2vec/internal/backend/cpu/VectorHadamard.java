package org.perm2vec.internal.backend.cpu;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.simd.Lanes;

/**
 * The vector twin of {@link Hadamard}, the fast Walsh-Hadamard transform. The steps within a vector exchange lanes, and
 * the later ones take whole vectors.
 */
final class VectorHadamard extends Hadamard {
    private static final int[] LANES = Trials.range(Lanes.COUNT);

    @Override
    public void transform(float[] values, int length) {
        if (length < Lanes.COUNT) {
            super.transform(values, length);
            return;
        }
        IntVector lanes = IntVector.fromArray(INTS, LANES, 0);
        IntVector sign = IntVector.broadcast(INTS, Integer.MIN_VALUE);
        for (int i = 0; i != length; i += Lanes.COUNT) {
            IntVector own = FloatVector.fromArray(FLOATS, values, i).reinterpretAsInts();
            own = lanes.lanewise(XOR, 1)
                    .selectFrom(own)
                    .reinterpretAsFloats()
                    .add(own.lanewise(XOR, lanes.lanewise(LSHL, 31).and(sign)).reinterpretAsFloats())
                    .reinterpretAsInts();
            own = lanes.lanewise(XOR, 2)
                    .selectFrom(own)
                    .reinterpretAsFloats()
                    .add(own.lanewise(XOR, lanes.lanewise(LSHL, 30).and(sign)).reinterpretAsFloats())
                    .reinterpretAsInts();
            if (Lanes.COUNT > 4) {
                own = lanes.lanewise(XOR, 4)
                        .selectFrom(own)
                        .reinterpretAsFloats()
                        .add(own.lanewise(XOR, lanes.lanewise(LSHL, 29).and(sign))
                                .reinterpretAsFloats())
                        .reinterpretAsInts();
            }
            if (Lanes.COUNT > 8) {
                own = lanes.lanewise(XOR, 8)
                        .selectFrom(own)
                        .reinterpretAsFloats()
                        .add(own.lanewise(XOR, lanes.lanewise(LSHL, 28).and(sign))
                                .reinterpretAsFloats())
                        .reinterpretAsInts();
            }
            own.reinterpretAsFloats().intoArray(values, i);
        }
        for (int half = Lanes.COUNT; half < length; half *= 2) {
            for (int i = half; i < length; i = (i + Lanes.COUNT) | half) {
                FloatVector low = FloatVector.fromArray(FLOATS, values, i - half);
                FloatVector high = FloatVector.fromArray(FLOATS, values, i);
                low.add(high).intoArray(values, i - half);
                low.sub(high).intoArray(values, i);
            }
        }
    }
}
