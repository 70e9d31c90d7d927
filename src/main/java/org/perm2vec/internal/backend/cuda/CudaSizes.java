package org.perm2vec.internal.backend.cuda;

import java.util.List;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;

/**
 * How block.cuh is laid out on a GPU for one graph and schedule.
 *
 * @param workBytes the size of struct Work: one block's messages
 * @param edgesOfWork the time of an iteration, counted in edges
 * @param macros the sizes that the schedule's header needs
 */
record CudaSizes(int threads, long workBytes, long edgesOfWork, List<String> macros) {
    /** Static shared memory has this limit on every architecture. */
    static final int SHARED_LIMIT = 48 << 10;

    CudaSizes {
        // At least two warps, since a multiprocessor holds only 16 to 32 blocks.
        threads = Math.clamp((long) Math.ceilDiv(threads, Session.WARP) * Session.WARP, 2 * Session.WARP, 256);
        workBytes = Math.ceilDiv(workBytes, 16) * 16;
    }

    static CudaSizes of(BpSettings settings) {
        ParityCheck h = settings.graph();
        long columnBytes = 8L * h.n() + 8L * BitVector.blocks(h.n());
        if (settings.layered()) {
            Layers layers = Layers.of(h);
            // The threads that have no row wait for those that have one.
            return new CudaSizes(
                    layers.mostRows(),
                    4L * h.ones() + columnBytes,
                    h.ones() + 256 * layers.longestWalk(),
                    List.of("-DEDGES=" + h.ones(), "-DLAYERS=" + layers.rows().size()));
        }
        GroupedGraph graph = GroupedGraph.of(h);
        int groups = graph.slots() / GroupedGraph.GROUP;
        // Each group also walks its whole row, which tells in rows of thousands.
        return new CudaSizes(
                h.n(),
                16 * (groups + 1L) + 4L * groups + 4 + columnBytes,
                graph.slots() + (long) graph.slots() * graph.widestRow() / 4096,
                List.of("-DGROUPS=" + groups));
    }

    boolean inShared() {
        return workBytes <= SHARED_LIMIT;
    }
}
