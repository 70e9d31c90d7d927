package org.perm2vec.internal.backend.cpu;

import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.GaussianNoise;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.simd.Simd;

/** Hands out the CPU's kernels, scorers among them. This class gives the scalar ones, which define every back end's results. */
public sealed class Kernels implements ScorerBackend permits VectorKernels {
    public static final Kernels SCALAR = new Kernels();

    Kernels() {}

    /** The vector kernels if they can run, else their scalar twins. */
    public static Kernels fastest() {
        return Simd.available() ? new VectorKernels() : SCALAR;
    }

    public final Transmitter transmitter(Code code) {
        return new Transmitter(code, noise(code.motherLength()));
    }

    GaussianNoise noise(int n) {
        return new GaussianNoise(n);
    }

    /** Packs the hard decisions of the words from {@code first} to before {@code end}. */
    void hardDecisions(float[] llr, int first, int end, PackedWords hard) {
        for (int w = first; w < end; w++) {
            hard.word(w).setHardDecision(llr, w * hard.n(), hard.n());
        }
    }

    public GaussianElimination elimination(Code code) {
        return new GaussianElimination(code);
    }

    ScalarPreselection preselection(Preselection preselection) {
        return new ScalarPreselection(preselection);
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
        return new ScalarScorer(code, network);
    }

    @Override
    public String toString() {
        return "scalar";
    }
}
