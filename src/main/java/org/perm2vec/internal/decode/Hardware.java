package org.perm2vec.internal.decode;

import java.util.function.Function;
import java.util.function.IntFunction;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.code.Code;

/** Where the constituents and the networks run. Neither changes what a constituent returns for a path. */
public record Hardware(Backend backend, ScorerBackend scorer) {
    public static Hardware cpu(int threads) {
        return new Hardware(CpuBackend.fastest(threads), Kernels.fastest());
    }

    /** One line on what a decoder runs on. */
    public String describe(boolean withScorer) {
        return backend.describe() + (withScorer ? ", scorer " + scorer.describe() : "");
    }

    /**
     * A pool with one result of {@code open} for each worker that the back end keeps busy. The workers are numbered
     * from {@code first}.
     */
    public <R> Workers<R> workers(Code code, int first, Function<Worker, R> open) {
        Cleanup releases = new Cleanup();
        IntFunction<R> opener = number -> {
            Worker worker = releases.own(Worker.open(this, code, first + number), Worker::close);
            return Cleanup.onFailure(worker::close, () -> open.apply(worker));
        };
        return new Workers<>(backend.workers(), backend.threads(), opener, releases);
    }
}
