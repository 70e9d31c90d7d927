package org.perm2vec.internal.backend.cuda;

import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.DeviceClock;
import org.perm2vec.internal.code.Code;

/** BP on NVIDIA GPUs. Each worker's batch has its own stream and pinned buffers. */
record CudaBackend(Fleet fleet) implements Backend {
    /** Enough to fill any GPU many times over, and few enough that pair numbers fit 32 bits. */
    static final int MAX_PAIRS = 1 << 22;

    @Override
    public String name() {
        return "cuda";
    }

    @Override
    public String describe() {
        return "cuda " + fleet.gpus();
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
    public int workers() {
        return fleet.workers();
    }

    @Override
    public int batchPairs() {
        return MAX_PAIRS;
    }

    @Override
    public Batch open(Code code, int worker) {
        return fleet.withinMemory(
                fleet.of(worker), null, (session, budget) -> new CudaBatch(fleet, session, code, budget));
    }
}
