package org.perm2vec.internal.backend.cuda;

import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.AffineSweep;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.code.Code;

/** The {@link AffineSweep} of a batch's words, on the batch's stream. */
final class CudaSweep {
    /** A launch covers at most this many permutations, so that it ends long before a display's watchdog. */
    private static final long MAX_PERMUTATIONS = 1L << 31;

    private static final int WARPS = Session.BLOCK / Session.WARP;

    private final Session session;
    private final CudaBatch batch;
    private final int blocks;
    private final int maxRows;
    private final int maxEntries;
    private final List<CUdeviceptr> tables;
    private final CUdeviceptr keys;
    private final Mirror words;
    private final Mirror lists;

    CudaSweep(Session session, CudaBatch batch, Code code, long budget) {
        this.session = session;
        this.batch = batch;
        AffineSweep sweep = AffineSweep.of(code);
        session.start(KernelSource.sweep(code));
        long blockBytes = 4L * WARPS * sweep.candidates();
        blocks = Math.clamp(budget / 4 / blockBytes, 1, session.residentBlocks("affine_sweep", Session.BLOCK));
        maxRows = Math.clamp(MAX_PERMUTATIONS / code.permutations().count(), 1, batch.capacity());
        maxEntries = Math.clamp(budget / 32, AffineSweep.LONGEST_LIST, CudaBackend.MAX_PAIRS);
        tables = List.of(session.constant(code.permutations().deviceTable()), session.constant(sweep.columns()));
        keys = session.allocate(blocks * blockBytes);
        words = new Mirror(session, 4L * maxRows);
        lists = new Mirror(session, 4L * maxEntries);
    }

    /** See {@link Batch#sweep}. */
    void list(int[] listed, int count, int from, int to, int[] out) {
        int each = to - from;
        for (int first = 0, rows; first < count; first += rows) {
            rows = Math.min(count - first, Math.min(maxRows, maxEntries / each));
            words.upload(listed, first, rows);
            int grid = Math.min(blocks, Math.ceilDiv(rows, WARPS));
            session.launchBlocks(
                    "affine_sweep", grid, Session.BLOCK, tables, batch.llr, words, rows, from, to, keys, lists);
            lists.download(4L * rows * each).asIntBuffer().get(out, first * each, rows * each);
        }
    }
}
