package org.perm2vec.internal.backend.cuda;

import java.util.List;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;

/** Networks on NVIDIA GPUs. Worker w uses the same GPU as batch w, so it finds the words already there. */
record CublasScoring(List<Gpu> gpus) implements ScorerBackend {
    @Override
    public String name() {
        return "cublas";
    }

    @Override
    public String describe() {
        return "cublas " + gpus;
    }

    @Override
    public int batchPairs() {
        return CudaBackend.MAX_PAIRS;
    }

    @Override
    public Scorer open(Code code, RankNetwork network, int worker) {
        return Cuda.withinMemory(
                gpus.get(worker % gpus.size()),
                null,
                (session, budget) -> new CublasScorer(session, code, network, budget));
    }
}
