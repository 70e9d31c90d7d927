package org.perm2vec.internal.backend.cuda;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.ArrayList;
import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.option.Options;

/**
 * The compiled BP kernel that suits a code, with its tables: a warp to a run where the graph fits in registers, else a
 * block.
 *
 * @param blocks the most blocks that are worth launching
 * @param launchRuns the most runs in a launch
 * @param graph the kernel's first arguments, which describe the graph
 */
record CompiledBp(String name, int threads, int runsInBlock, int blocks, int launchRuns, List<Object> graph) {
    /** Some runs stop early. Launching this many times the blocks that the GPU holds at once evens that out. */
    private static final int BLOCKS_FOR_A_PLACE = 4;

    /**
     * Compiles the kernel and starts the session. {@code budget} bounds the messages in global memory, if they do not
     * fit in shared memory.
     */
    static CompiledBp load(Session session, Code code, BpSettings settings, long budget) {
        WarpShape shape = settings.rule() == BpSettings.Rule.BP && !settings.layered()
                ? WarpShape.of(settings.graph()).orElse(null)
                : null;
        if (shape == null) {
            return inBlock(session, "bp", KernelSource.block(code, settings), code, settings, budget);
        }
        long work = workOfRun(session.gpu, code, settings);
        session.start(KernelSource.warp(code, settings.graph(), shape));
        int blocks = BLOCKS_FOR_A_PLACE * session.residentBlocks("bp_warp", Session.BLOCK);
        List<Object> graph = List.of(session.constant(WarpTables.of(settings.graph(), shape)));
        return new CompiledBp(
                "bp_warp",
                Session.BLOCK,
                Session.BLOCK / Session.WARP,
                blocks,
                launchRuns(session.gpu, blocks, work),
                graph);
    }

    /** The same for the kernel that forces bits. */
    static CompiledBp guessing(Session session, Code code, BpSettings settings, long budget) {
        return inBlock(session, "guess", KernelSource.guess(code, settings), code, settings, budget);
    }

    private static CompiledBp inBlock(
            Session session, String name, KernelSource source, Code code, BpSettings settings, long budget) {
        long work = workOfRun(session.gpu, code, settings);
        CudaSizes sizes = CudaSizes.of(settings);
        session.start(source);
        int resident = session.residentBlocks(name, sizes.threads());
        int blocks =
                sizes.inShared() ? BLOCKS_FOR_A_PLACE * resident : Math.clamp(budget / sizes.workBytes(), 1, resident);
        List<Object> graph = new ArrayList<>(tables(session, settings));
        graph.add(session.constant(GraphTables.checks(settings.graph())));
        graph.add(settings.scale());
        graph.add(session.allocate(sizes.inShared() ? 0 : blocks * sizes.workBytes()));
        return new CompiledBp(name, sizes.threads(), 1, blocks, launchRuns(session.gpu, blocks, work), graph);
    }

    private static List<CUdeviceptr> tables(Session session, BpSettings settings) {
        if (settings.layered()) {
            Layers layers = Layers.of(settings.graph());
            return List.of(
                    session.constant(layers.edgeColumns()),
                    session.constant(layers.rowEdges()),
                    session.constant(layers.starts()));
        }
        GroupedGraph grouped = GroupedGraph.of(settings.graph());
        return List.of(
                session.constant(GraphTables.groupColumns(grouped)),
                session.constant(GraphTables.groupRows(grouped)),
                session.constant(GraphTables.columns(grouped)),
                session.constant(GraphTables.columnSlots(grouped)),
                session.constant(GraphTables.weights(grouped, settings)));
    }

    /**
     * The edge-iterations of one run. A run cannot be split, and has one multiprocessor, so this refuses one that could
     * take too long.
     */
    private static long workOfRun(Gpu gpu, Code code, BpSettings settings) {
        long work = CudaSizes.of(settings).edgesOfWork() * settings.iterations();
        require(
                !gpu.watchdog || work <= gpu.launchWorkOf(1),
                "one BP run of " + settings.iterations() + " iterations on " + code.name()
                        + " could outlast the display watchdog of " + gpu
                        + "; lower " + Options.ITERATIONS + ", or use " + Options.BACKEND.with("cpu"));
        return work;
    }

    /** The most runs that a launch of so many blocks may have. */
    private static int launchRuns(Gpu gpu, int blocks, long work) {
        return Math.clamp(gpu.launchWorkOf(blocks) / work, 1, Integer.MAX_VALUE / 2);
    }

    /** The blocks to launch for so many runs. */
    int grid(int runs) {
        return Math.min(blocks, Math.ceilDiv(runs, runsInBlock));
    }
}
