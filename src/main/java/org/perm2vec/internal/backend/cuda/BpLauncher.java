package org.perm2vec.internal.backend.cuda;

import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/** The BP kernel with its tables, and the buffers that receive each run's flips and status. */
final class BpLauncher {
    final CUdeviceptr checks;
    final CUdeviceptr flips;
    final CUdeviceptr status;

    private final Session session;
    private final BpSettings settings;
    private final int threads;
    private final int blocks;
    private final CUdeviceptr groupColumns;
    private final CUdeviceptr groupRows;
    private final CUdeviceptr columns;
    private final CUdeviceptr columnSlots;
    private final CUdeviceptr weights;
    private final CUdeviceptr permutations;
    private final CUdeviceptr spill;

    /** {@code budget} bounds the messages in global memory, if they do not fit in shared memory. */
    BpLauncher(Session session, Code code, BpSettings settings, int pairCapacity, long budget) {
        this.session = session;
        this.settings = settings;
        GroupedGraph graph = GroupedGraph.of(code.h());
        CudaSizes sizes = CudaSizes.of(code, graph);
        threads = sizes.threads();
        // A few blocks for each place even out the luck of early stops.
        int resident = session.residentBlocks("bp", threads);
        blocks = sizes.inShared() ? 4 * resident : Math.clamp(budget / sizes.workBytes(), 1, resident);
        spill = session.allocate(sizes.inShared() ? 0 : blocks * sizes.workBytes());
        checks = session.constant(GraphTables.checks(code.h()));
        groupColumns = session.constant(GraphTables.groupColumns(graph));
        groupRows = session.constant(GraphTables.groupRows(graph));
        columns = session.constant(GraphTables.columns(graph));
        columnSlots = session.constant(GraphTables.columnSlots(graph));
        weights = session.constant(GraphTables.weights(graph, settings, code.h()));
        permutations = session.constant(code.permutations().table());
        flips = session.allocate(8L * code.stride() * pairCapacity);
        status = session.allocate(4L * pairCapacity);
    }

    void launch(CUdeviceptr values, CUdeviceptr clean, DeviceTrials slice, Trials trials, int rows) {
        int pairs = rows * trials.each();
        session.launchBlocks(
                "bp",
                Math.min(blocks, pairs),
                threads,
                groupColumns,
                groupRows,
                columns,
                columnSlots,
                weights,
                checks,
                permutations,
                values,
                clean,
                slice.words,
                slice.chosen,
                trials.shared(),
                trials.each(),
                pairs,
                settings.iterations(),
                settings.earlyStop(),
                settings.scale(),
                spill,
                flips,
                status);
    }
}
