package org.perm2vec.internal.decode;

import java.util.function.Function;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;

/**
 * One thread's share of the hardware: a batch, and the scorers that it opens. Closing it closes them all.
 *
 * @param kernels for the work that stays on the host
 */
public record Worker(Code code, Batch batch, Kernels kernels, Function<RankNetwork, Scorer> scorers, Cleanup releases)
        implements AutoCloseable {
    public static Worker open(Hardware hardware, Code code, int number) {
        Cleanup releases = new Cleanup();
        Batch batch = releases.own(hardware.backend().open(code, number), Batch::close);
        Kernels kernels = hardware.backend() instanceof CpuBackend cpu ? cpu.kernels() : Kernels.fastest();
        return new Worker(
                code,
                batch,
                kernels,
                network -> releases.own(hardware.scorer().open(code, network, number), Scorer::close),
                releases);
    }

    public Scorer scorer(RankNetwork network) {
        return scorers.apply(network);
    }

    @Override
    public void close() {
        releases.close();
    }
}
