package org.perm2vec.internal.backend.cuda;

import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.code.Code;

/** BP on NVIDIA GPUs. Each worker's batch has its own stream and pinned buffers. */
record CudaBackend(Fleet fleet) implements Backend, CudaDevice {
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
    public Batch open(Code code, int worker) {
        return fleet.withinMemory(
                fleet.of(worker), null, (session, budget) -> new CudaBatch(fleet, session, code, budget));
    }
}
