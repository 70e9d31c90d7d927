package org.perm2vec.internal.decode;

import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.CpuScoring;
import org.perm2vec.internal.base.Workers;

/** Where BP and the networks run. Neither changes what BP returns for a trial. */
public record Hardware(Backend backend, ScorerBackend scorer) {
    /** In the multiply-adds of {@link Recipe#workPerWord}. */
    private static final double SMALL_JOB = 6e8;

    public static Hardware cpu(int threads) {
        return new Hardware(CpuBackend.fastest(threads), CpuScoring.fastest());
    }

    /**
     * The same hardware, but with scalar BP if the CPU has only a little to do. It gives the same bits, and is done before the JIT
     * could have compiled the vector kernels.
     */
    public Hardware forJob(Recipe recipe, long words) {
        return backend instanceof CpuBackend && words * recipe.workPerWord() < SMALL_JOB
                ? new Hardware(CpuBackend.reference(), scorer)
                : this;
    }

    /** One line on what a decoder runs on. */
    public String describe(Recipe recipe) {
        return backend.describe() + (recipe.ranker() == null ? "" : ", scorer " + scorer.describe());
    }

    /** One decoder for each worker. */
    public Workers<Ensemble> ensembles(Recipe recipe) {
        return new Workers<>(backend.workers(), worker -> new Ensemble(recipe, this, worker), Ensemble::close);
    }
}
