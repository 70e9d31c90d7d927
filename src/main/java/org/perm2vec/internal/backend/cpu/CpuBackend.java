package org.perm2vec.internal.backend.cpu;

import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Engine;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.simd.Simd;

/** BP on the CPU, one engine per thread. */
public final class CpuBackend implements Backend {
    private final int threads;
    private final boolean vectorised;

    private CpuBackend(int threads, boolean vectorised) {
        this.threads = threads;
        this.vectorised = vectorised;
    }

    /** Vector kernels if they can run, else their scalar twins. */
    public static CpuBackend fastest(int threads) {
        return new CpuBackend(threads, Simd.available());
    }

    /** The scalar code that defines every back end's results. */
    public static CpuBackend reference() {
        return new CpuBackend(1, false);
    }

    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public String describe() {
        return "cpu (" + (vectorised ? Simd.bits() + "-bit vectors" : "scalar") + ", " + threads
                + (threads == 1 ? " thread)" : " threads)");
    }

    @Override
    public int workers() {
        return threads;
    }

    @Override
    public int batchPairs() {
        return 1 << 16;
    }

    @Override
    public Engine open(Code code, BpSettings settings, int worker) {
        if (!vectorised) {
            return new CpuEngine(code, settings, new Transmitter(code), new ScalarBp(code, settings));
        }
        String kernel = settings.rule() == BpSettings.Rule.BP ? "RatioLanes" : "LlrLanes";
        return new CpuEngine(
                code, settings, Transmitter.fastest(code), Simd.create(BpKernel.class, kernel, code, settings));
    }
}
