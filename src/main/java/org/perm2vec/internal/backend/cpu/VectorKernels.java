package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.FLOATS;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.GaussianNoise;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.LinearScreen;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.simd.Lanes;
import org.perm2vec.internal.simd.Simd;

/**
 * Hands out the kernels that use the Vector API. No other class names them, so none is linked unless {@link Simd}
 * allows it.
 */
final class VectorKernels extends Kernels {
    private static final VectorSpecies<Double> DOUBLES = FLOATS.withLanes(double.class);

    /** Vector EXP and LOG call a native library, which only the JDKs for x86-64 Linux and Windows are sure to have. */
    private static final boolean HAS_MATH_LIBRARY = "amd64".equals(System.getProperty("os.arch"));

    @Override
    GaussianNoise noise(int n) {
        return new VectorNoise(n);
    }

    @Override
    float hardDecisions(float[] llr, int first, int end, PackedWords hard) {
        int n = hard.n();
        int stride = hard.stride();
        long[] blocks = hard.blocks();
        int w = first;
        IntVector most = IntVector.zero(Lanes.INTS);
        int read = Math.ceilDiv(n, Lanes.COUNT) * Lanes.COUNT;
        // A word's last vector reads on into the next, so the end of the array is left to scalar code.
        for (; w < end && w * n + read <= llr.length; w++) {
            long bits = 0;
            for (int i = 0; i < n; i += Lanes.COUNT) {
                FloatVector values = FloatVector.fromArray(FLOATS, llr, w * n + i);
                most = most.max(values.reinterpretAsInts().and(Integer.MAX_VALUE));
                bits |= values.lt(0f).toLong() << i;
                if (((i + Lanes.COUNT) & 63) == 0 || i + Lanes.COUNT >= n) {
                    blocks[w * stride + (i >>> 6)] = bits;
                    bits = 0;
                }
            }
            blocks[(w + 1) * stride - 1] &= -1L >>> -n;
        }
        return Math.max(
                Float.intBitsToFloat(most.reduceLanes(VectorOperators.MAX)), super.hardDecisions(llr, w, end, hard));
    }

    /** A short range goes to scalar code, which is done before the JIT has compiled any vector code. */
    @Override
    public float largestMagnitude(float[] values, int from, int to) {
        if (to - from < 1 << 15) {
            return super.largestMagnitude(values, from, to);
        }
        IntVector most = IntVector.zero(Lanes.INTS);
        int i = from;
        for (; i + Lanes.COUNT <= to; i += Lanes.COUNT) {
            most = most.max(
                    FloatVector.fromArray(FLOATS, values, i).reinterpretAsInts().and(Integer.MAX_VALUE));
        }
        return Math.max(
                Float.intBitsToFloat(most.reduceLanes(VectorOperators.MAX)), super.largestMagnitude(values, i, to));
    }

    @Override
    public void exp(double[] values, int count) {
        int i = 0;
        for (; HAS_MATH_LIBRARY && i + DOUBLES.length() <= count; i += DOUBLES.length()) {
            DoubleVector.fromArray(DOUBLES, values, i)
                    .lanewise(VectorOperators.EXP)
                    .intoArray(values, i);
        }
        for (; i < count; i++) {
            values[i] = Math.exp(values[i]);
        }
    }

    @Override
    public void log(double[] values, int count) {
        int i = 0;
        for (; HAS_MATH_LIBRARY && i + DOUBLES.length() <= count; i += DOUBLES.length()) {
            DoubleVector.fromArray(DOUBLES, values, i)
                    .lanewise(VectorOperators.LOG)
                    .intoArray(values, i);
        }
        for (; i < count; i++) {
            values[i] = Math.log(values[i]);
        }
    }

    @Override
    public GaussianElimination elimination(Code code) {
        return new VectorElimination(code);
    }

    @Override
    ScalarPreselection preselection(Preselection preselection) {
        return preselection.group().n() < Lanes.COUNT
                ? super.preselection(preselection)
                : new VectorPreselection(preselection);
    }

    @Override
    public Hadamard hadamard() {
        return new VectorHadamard();
    }

    @Override
    ScRows scRows(ScTree tree, int extra) {
        return new VectorScRows(tree, extra);
    }

    @Override
    CpuSc sc(CpuBatch batch, Code code, ScTree tree) {
        return new VectorSc(batch, code, tree);
    }

    @Override
    BpKernel bp(Group group, BpSettings settings) {
        return switch (settings.rule()) {
            case BP -> settings.layered() ? new LayeredRatioLanes(group, settings) : new RatioLanes(group, settings);
            case WBP -> new WeightedLanes(group, settings);
            case MIN_SUM -> new MinSumLanes(group, settings);
        };
    }

    @Override
    public Scorer open(Code code, RankNetwork network, int worker) {
        return LinearScreen.serves(code, network) ? new LinearScorer(code, network) : new TileScorer(code, network);
    }

    @Override
    public String toString() {
        return Simd.bits() + "-bit vectors";
    }
}
