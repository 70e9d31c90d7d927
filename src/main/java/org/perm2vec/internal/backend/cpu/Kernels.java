package org.perm2vec.internal.backend.cpu;

import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.GaussianNoise;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.LinearScreen;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.simd.Simd;

/**
 * Hands out the CPU's kernels, scorers among them. This class gives the scalar ones, which define every back end's
 * results.
 */
public sealed class Kernels implements ScorerBackend permits VectorKernels {
    public static final Kernels SCALAR = new Kernels();

    Kernels() {}

    /** Returns the vector kernels if they can run, and otherwise their scalar twins. */
    public static Kernels fastest() {
        return Simd.available() ? new VectorKernels() : SCALAR;
    }

    public final Transmitter transmitter(Code code) {
        return new Transmitter(code, noise(code.motherLength()));
    }

    GaussianNoise noise(int n) {
        return new GaussianNoise(n);
    }

    /**
     * Packs the hard decisions of the words from {@code first} to before {@code end}. Returns a magnitude that none of
     * their values exceeds.
     */
    float hardDecisions(float[] llr, int first, int end, PackedWords hard) {
        for (int w = first; w < end; w++) {
            hard.word(w).setHardDecision(llr, w * hard.n(), hard.n());
        }
        return largestMagnitude(llr, first * hard.n(), end * hard.n());
    }

    /** The largest magnitude of the values from {@code from} to before {@code to}. It is NaN if any of them is. */
    public float largestMagnitude(float[] values, int from, int to) {
        int most = 0;
        for (int i = from; i < to; i++) {
            most = Math.max(most, Float.floatToRawIntBits(values[i]) & Integer.MAX_VALUE);
        }
        return Float.intBitsToFloat(most);
    }

    /**
     * Replaces the first {@code count} values by their exponentials. Unlike the results of other kernels, the last bit
     * may differ between machines.
     */
    public void exp(double[] values, int count) {
        for (int i = 0; i < count; i++) {
            values[i] = Math.exp(values[i]);
        }
    }

    /**
     * Replaces the first {@code count} values by their natural logarithms. As in {@link #exp}, the last bit may differ.
     */
    public void log(double[] values, int count) {
        for (int i = 0; i < count; i++) {
            values[i] = Math.log(values[i]);
        }
    }

    public GaussianElimination elimination(Code code) {
        return new GaussianElimination(code);
    }

    ScalarPreselection preselection(Preselection preselection) {
        return new ScalarPreselection(preselection);
    }

    public Hadamard hadamard() {
        return new Hadamard();
    }

    ScRows scRows(ScTree tree, int extra) {
        return new ScRows(tree, 1, extra);
    }

    CpuSc sc(CpuBatch batch, Code code, ScTree tree) {
        return new CpuSc(batch, code.permutations(), tree, scRows(tree, 2 * code.stride()));
    }

    BpKernel bp(Group group, BpSettings settings) {
        return new ScalarBp(group, settings);
    }

    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public String describe() {
        return "cpu (" + this + ")";
    }

    @Override
    public Scorer open(Code code, RankNetwork network, int worker) {
        return LinearScreen.serves(code, network) ? new ScalarScreen(code, network) : new ScalarScorer(code, network);
    }

    @Override
    public boolean isExact() {
        return true;
    }

    @Override
    public String toString() {
        return "scalar";
    }
}
