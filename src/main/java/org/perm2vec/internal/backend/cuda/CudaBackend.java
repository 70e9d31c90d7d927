package org.perm2vec.internal.backend.cuda;

import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.LinearScreen;
import org.perm2vec.internal.model.RankNetwork;

/**
 * NVIDIA GPUs, as a back end and as the fused scorer. Each worker's batch has its own stream and pinned buffers. Its
 * scorer has the same GPU, and so finds the words already there.
 */
record CudaBackend(Fleet fleet) implements Backend, GpuScorers {
    /** Enough to fill any GPU many times over, and few enough that pair numbers fit 32 bits. */
    static final int MAX_PAIRS = 1 << 22;

    @Override
    public String name() {
        return "cuda";
    }

    @Override
    public int workers() {
        return fleet.workers();
    }

    @Override
    public int threads() {
        return fleet.demand().threads();
    }

    @Override
    public int devices() {
        return fleet.gpus().size();
    }

    @Override
    public Batch open(Code code, int worker) {
        return fleet.withinMemory(
                fleet.of(worker), null, (session, budget) -> new CudaBatch(fleet, session, code, budget));
    }

    @Override
    public boolean isExact() {
        return true;
    }

    @Override
    public void requireFit(Code code, RankNetwork network) {
        if (LinearScreen.serves(code, network)) {
            CudaScreen.requireFit(network.graph());
        } else {
            var _ = FusedShape.of(network);
        }
    }

    @Override
    public Scorer open(Code code, RankNetwork network, int worker) {
        requireFit(code, network);
        return fleet.<Scorer>withinMemory(
                fleet.of(worker),
                null,
                (session, budget) -> LinearScreen.serves(code, network)
                        ? new CudaScreen(session, code, network, budget)
                        : new FusedScorer(session, code, FusedShape.of(network), budget));
    }
}
