package org.perm2vec.internal.backend.cuda;

import java.util.List;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.code.Code;

/**
 * BP on NVIDIA GPUs. Each GPU gets two batches, each with its own stream and pinned buffers, so one copies while the other
 * computes.
 */
record CudaBackend(List<Gpu> gpus) implements Backend {
    /** Enough to fill any GPU many times over, and few enough that pair numbers fit 32 bits. */
    static final int MAX_PAIRS = 1 << 22;

    @Override
    public String name() {
        return "cuda";
    }

    @Override
    public String describe() {
        return "cuda " + gpus;
    }

    @Override
    public int workers() {
        return 2 * gpus.size();
    }

    @Override
    public int batchPairs() {
        return MAX_PAIRS;
    }

    @Override
    public Batch open(Code code, int worker) {
        return Cuda.withinMemory(
                gpus.get(worker % gpus.size()), null, (session, budget) -> new CudaBatch(session, code, budget));
    }
}
