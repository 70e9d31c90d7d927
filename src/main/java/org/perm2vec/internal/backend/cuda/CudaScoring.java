package org.perm2vec.internal.backend.cuda;

import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.backend.DeviceClock;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.LinearScreen;
import org.perm2vec.internal.model.RankNetwork;

/** Networks on NVIDIA GPUs. A worker's scorer has the same GPU as its batch, so it finds the words already there. */
record CudaScoring(Fleet fleet) implements ScorerBackend {
    @Override
    public String name() {
        return "cublas";
    }

    @Override
    public String describe() {
        return "cublas " + fleet.gpus();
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
        return CudaBackend.MAX_PAIRS;
    }

    @Override
    public Scorer open(Code code, RankNetwork network, int worker) {
        boolean fused = LinearScreen.is(network) && CudaScreen.fits(code);
        return fleet.<Scorer>withinMemory(
                fleet.of(worker),
                null,
                (session, budget) -> fused
                        ? new CudaScreen(session, code, network, budget)
                        : new CublasScorer(session, code, network, budget));
    }
}
