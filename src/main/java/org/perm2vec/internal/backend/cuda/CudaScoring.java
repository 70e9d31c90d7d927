package org.perm2vec.internal.backend.cuda;

import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.LinearScreen;
import org.perm2vec.internal.model.RankNetwork;

/** Networks on NVIDIA GPUs. A worker's scorer has the same GPU as its batch, so it finds the words already there. */
record CudaScoring(Fleet fleet) implements ScorerBackend, CudaDevice {
    @Override
    public String name() {
        return "cublas";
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
