package org.perm2vec.internal.backend.cuda;

import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.DeviceClock;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.LinearScreen;
import org.perm2vec.internal.model.RankNetwork;

/**
 * NVIDIA GPUs, as a back end or as a scorer. Each worker's batch has its own stream and pinned buffers. Its scorer has the same GPU, and so
 * finds the words already there.
 */
record CudaBackend(String name, Fleet fleet) implements Backend, ScorerBackend {
    /** Enough to fill any GPU many times over, and few enough that pair numbers fit 32 bits. */
    static final int MAX_PAIRS = 1 << 22;

    @Override
    public String describe() {
        return name + " " + fleet.gpus();
    }

    @Override
    public List<String> notes() {
        return fleet.skipped();
    }

    @Override
    public Optional<DeviceClock> clock() {
        return Optional.of(Events::time);
    }

    @Override
    public int batchPairs() {
        return MAX_PAIRS;
    }

    @Override
    public int workers() {
        return fleet.workers();
    }

    @Override
    public Batch open(Code code, int worker) {
        return fleet.withinMemory(
                fleet.of(worker), null, (session, budget) -> new CudaBatch(fleet, session, code, budget));
    }

    @Override
    public Scorer open(Code code, RankNetwork network, int worker) {
        boolean fused = LinearScreen.is(network) && CudaScreen.fits(network.graph());
        return fleet.<Scorer>withinMemory(
                fleet.of(worker),
                null,
                (session, budget) -> fused
                        ? new CudaScreen(session, code, network, budget)
                        : new CublasScorer(session, code, network, budget));
    }
}
