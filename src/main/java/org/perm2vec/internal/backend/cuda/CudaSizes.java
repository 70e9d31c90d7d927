package org.perm2vec.internal.backend.cuda;

import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.Code;

/**
 * How BP is laid out on a GPU for one code.
 *
 * @param workBytes the size of struct Work in bp.cuh: one block's messages
 */
record CudaSizes(int groups, int threads, long workBytes) {
    /** Static shared memory has this limit on every architecture. */
    private static final int SHARED_LIMIT = 48 << 10;

    static CudaSizes of(Code code, GroupedGraph graph) {
        int groups = graph.slots() / GroupedGraph.GROUP;
        // A thread for each column; at least two warps, since a multiprocessor holds only 16 to 32 blocks.
        int threads = Math.clamp(
                (long) Math.ceilDiv(code.motherLength(), Session.WARP) * Session.WARP, 2 * Session.WARP, 256);
        long bytes = 16 * (groups + 1L) + 4L * groups + 4 * (2L * code.motherLength() + 1) + 8L * code.stride();
        return new CudaSizes(groups, threads, Math.ceilDiv(bytes, 16) * 16);
    }

    boolean inShared() {
        return workBytes <= SHARED_LIMIT;
    }
}
