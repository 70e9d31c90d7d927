package org.perm2vec.internal.backend.cuda;

import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/**
 * The compiled BP kernel that suits a code, with its tables: a warp to a run where the graph fits in registers, else a block.
 *
 * @param blocks the most that are worth launching
 * @param graph its first arguments
 */
record CompiledBp(String name, int threads, int runsInBlock, int blocks, List<Object> graph) {
    /** A few blocks for each place on the GPU even out the luck of early stops. */
    private static final int BLOCKS_FOR_A_PLACE = 4;

    /** Starts the session. {@code budget} bounds the messages in global memory, if they do not fit in shared memory. */
    static CompiledBp load(Session session, Code code, BpSettings settings, CUdeviceptr checks, long budget) {
        WarpShape shape = settings.rule() == BpSettings.Rule.BP
                ? WarpShape.of(settings.graph()).orElse(null)
                : null;
        if (shape != null) {
            session.start(KernelSource.warp(code, settings.graph(), shape));
            int blocks = BLOCKS_FOR_A_PLACE * session.residentBlocks("bp_warp", Session.BLOCK);
            List<Object> graph = List.of(session.constant(WarpTables.of(settings.graph(), shape)));
            return new CompiledBp("bp_warp", Session.BLOCK, Session.BLOCK / Session.WARP, blocks, graph);
        }
        GroupedGraph grouped = GroupedGraph.of(settings.graph());
        CudaSizes sizes = CudaSizes.of(code, grouped);
        session.start(KernelSource.block(code, settings.graph(), settings.rule()));
        int resident = session.residentBlocks("bp", sizes.threads());
        int blocks =
                sizes.inShared() ? BLOCKS_FOR_A_PLACE * resident : Math.clamp(budget / sizes.workBytes(), 1, resident);
        List<Object> graph = List.of(
                session.constant(GraphTables.groupColumns(grouped)),
                session.constant(GraphTables.groupRows(grouped)),
                session.constant(GraphTables.columns(grouped)),
                session.constant(GraphTables.columnSlots(grouped)),
                session.constant(GraphTables.weights(grouped, settings)),
                checks,
                settings.scale(),
                session.allocate(sizes.inShared() ? 0 : blocks * sizes.workBytes()));
        return new CompiledBp("bp", sizes.threads(), 1, blocks, graph);
    }
}
