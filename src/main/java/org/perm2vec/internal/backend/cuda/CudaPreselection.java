package org.perm2vec.internal.backend.cuda;

import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;

/** The {@link Preselection} of a batch's words, on the batch's stream. */
final class CudaPreselection {
    private static final int WARPS = Session.BLOCK / Session.WARP;

    private final Session session;
    private final CudaBatch batch;
    private final int blocks;
    private final int maxRows;
    private final List<CUdeviceptr> tables;
    private final CUdeviceptr keys;
    private final Mirror words;
    private final DeviceLists lists;

    CudaPreselection(Session session, CudaBatch batch, Code code, long budget) {
        this.session = session;
        this.batch = batch;
        Preselection preselection = Preselection.of(code);
        session.start(KernelSource.preselection(code));
        long blockBytes = 4L * WARPS * preselection.candidates();
        blocks = Math.clamp(budget / 4 / blockBytes, 1, session.residentBlocks("affine_preselection", Session.BLOCK));
        // Visiting a permutation, for each 32 checks, costs less than an edge of BP does.
        maxRows = Math.clamp(
                session.gpu.launchWork / code.permutations().count() / preselection.limbs(), 1, batch.capacity());
        tables = List.of(session.constant(code.permutations().deviceTable()), session.constant(preselection.columns()));
        keys = session.allocate(blocks * blockBytes);
        words = new Mirror(session, 4L * batch.capacity());
        lists = new DeviceLists(session, budget / 8, code.permutations().mostCandidates());
    }

    /** See {@link Batch#preselect}. */
    Trials list(int[] listed, int count, int decimations, int from, int to) {
        int step = Math.min(maxRows, lists.capacity / (to - from));
        words.upload(listed, 0, count);
        return lists.collect(listed, count, to - from, () -> {
            for (int first = 0; first < count; first += step) {
                int rows = Math.min(step, count - first);
                int grid = Math.min(blocks, Math.ceilDiv(rows, WARPS));
                List<Object> which =
                        List.of(batch.llr, words.device().withByteOffset(4L * first), rows, decimations, from, to);
                lists.write(
                        first,
                        rows,
                        out -> session.launchBlocks(
                                "affine_preselection", grid, Session.BLOCK, tables, which, keys, out));
            }
        });
    }
}
