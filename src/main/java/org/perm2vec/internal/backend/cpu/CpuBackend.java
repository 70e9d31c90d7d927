package org.perm2vec.internal.backend.cpu;

import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.code.Code;

/** The back end that decodes on the CPU. Each thread has a batch of its own. */
public record CpuBackend(Kernels kernels, int workers) implements Backend {
    public static CpuBackend fastest(int threads) {
        return new CpuBackend(Kernels.fastest(), threads);
    }

    /** The scalar code that defines every back end's results. */
    public static CpuBackend reference() {
        return new CpuBackend(Kernels.SCALAR, 1);
    }

    /** The most words that a batch holds. */
    public static int capacity(Code code) {
        return Math.min(4096, (1 << 20) / code.motherLength());
    }

    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public String describe() {
        return "cpu (" + kernels + ", " + workers + (workers == 1 ? " thread)" : " threads)");
    }

    @Override
    public Batch open(Code code, int worker) {
        return new CpuBatch(code, kernels);
    }
}
