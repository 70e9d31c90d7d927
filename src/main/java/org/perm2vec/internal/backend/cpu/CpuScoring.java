package org.perm2vec.internal.backend.cpu;

import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.simd.Simd;

/** Networks on the CPU. */
public final class CpuScoring implements ScorerBackend {
    private final boolean vectorised;

    private CpuScoring(boolean vectorised) {
        this.vectorised = vectorised;
    }

    public static CpuScoring fastest() {
        return new CpuScoring(Simd.available());
    }

    /** The plain code that every scorer is checked against. */
    public static CpuScoring reference() {
        return new CpuScoring(false);
    }

    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public String describe() {
        return "cpu (" + (vectorised ? Simd.bits() + "-bit vectors)" : "scalar)");
    }

    @Override
    public Scorer open(Code code, RankNetwork network, int worker) {
        if (!vectorised) {
            return new ScalarScorer(code, network);
        }
        boolean linear = network.mixing() == null && network.layers().size() == 1;
        return Simd.create(CpuScorer.class, linear ? "LinearScorer" : "TileScorer", code, network);
    }
}
