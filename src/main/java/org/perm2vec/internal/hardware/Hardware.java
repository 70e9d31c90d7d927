package org.perm2vec.internal.hardware;

import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.Kernels;

/** Where BP and the networks run. Neither changes what BP returns for a trial. */
public record Hardware(Backend backend, ScorerBackend scorer) {
    /** In the multiply-adds of {@link Workload#workPerWord}. */
    private static final double SMALL_JOB = 6e8;

    public static Hardware cpu(int threads) {
        return new Hardware(CpuBackend.fastest(threads), Kernels.fastest());
    }

    /**
     * The same hardware, but with scalar BP if the CPU has only a little to do. It gives the same bits, and is done before the JIT
     * could have compiled the vector kernels.
     */
    Hardware forJob(Workload work, long words) {
        boolean small = backend instanceof CpuBackend && words * work.workPerWord() < SMALL_JOB;
        return small ? new Hardware(CpuBackend.reference(), scorer) : this;
    }

    /** One line on what a decoder runs on. */
    public String describe(Workload work) {
        return backend.describe() + (work.needsScorer() ? ", scorer " + scorer.describe() : "");
    }
}
