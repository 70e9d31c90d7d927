package org.perm2vec.internal.backend.cuda;

import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/** Runs a {@link CompiledBp}. */
final class CudaBp extends CudaRuns {
    private final BpSettings settings;
    private final int n;
    private final CompiledBp kernel;
    private final CUdeviceptr values;

    /** A third of the budget goes to the runs, and a third to their messages if those do not fit in shared memory. */
    CudaBp(Session session, CudaBatch batch, Code code, BpSettings settings, long budget) {
        CompiledBp loaded = CompiledBp.load(session, code, settings, budget / 3);
        super(session, batch, code, budget / 3);
        this.settings = settings;
        n = code.motherLength();
        kernel = loaded;
        values = session.allocate(4L * n * batch.capacity());
    }

    @Override
    void prepare() {
        session.launch("prepare", (long) n * batch.count(), batch.llr, batch.count(), values);
    }

    @Override
    void fold(DeviceTrials.Slice slice) {
        batch.confirm(settings.graph(), slice.words(), slice.rows(), slice.each(), flips, status);
        super.fold(slice);
    }

    @Override
    int launchPairs() {
        return kernel.launchRuns();
    }

    @Override
    void launch(CUdeviceptr table, DeviceTrials.Slice slice, int first, int end) {
        List<Object> words = List.of(table, values, batch.zeroSyndrome, slice.words());
        List<Object> results = List.of(settings.iterations(), settings.earlyStop(), flips, status);
        int grid = kernel.grid(end - first);
        session.launchBlocks(
                kernel.name(), grid, kernel.threads(), kernel.graph(), words, slice.lists(), first, end, results);
    }
}
