package org.perm2vec.internal.backend.cuda;

import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.BpRunner;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/** The BP kernel with its tables, and the buffers that receive each run's flips and status. It shares its batch's stream. */
final class CudaBp implements BpRunner {
    private final Session session;
    private final CudaBatch batch;
    private final BpSettings settings;
    private final int n;
    private final int pairCapacity;
    private final int threads;
    private final int blocks;
    private final DeviceTrials slice;
    /** The kernel's first arguments: the graph, the checks and the group. */
    private final List<CUdeviceptr> tables;

    private final CUdeviceptr spill;
    private final CUdeviceptr values;
    private final CUdeviceptr flips;
    private final CUdeviceptr status;
    private final Mirror labels;
    private long prepared = -1;

    /** A third of the budget goes to the runs, and a third to their messages if those do not fit in shared memory. */
    CudaBp(Session session, CudaBatch batch, Code code, BpSettings settings, long budget) {
        this.session = session;
        this.batch = batch;
        this.settings = settings;
        n = code.n();
        GroupedGraph graph = GroupedGraph.of(code.h());
        CudaSizes sizes = CudaSizes.of(code, graph);
        int pairs = DeviceTrials.pairsWithin(budget / 3, 8L * code.stride() + 9, Trials.longestRow(code));
        session.start(KernelSource.decoder(code, settings.rule()));
        pairCapacity = pairs;
        threads = sizes.threads();
        // A few blocks for each place even out the luck of early stops.
        int resident = session.residentBlocks("bp", threads);
        blocks = sizes.inShared() ? 4 * resident : Math.clamp(budget / 3 / sizes.workBytes(), 1, resident);
        spill = session.allocate(sizes.inShared() ? 0 : blocks * sizes.workBytes());
        slice = new DeviceTrials(session, batch.capacity(), pairs);
        tables = List.of(
                session.constant(GraphTables.groupColumns(graph)),
                session.constant(GraphTables.groupRows(graph)),
                session.constant(GraphTables.columns(graph)),
                session.constant(GraphTables.columnSlots(graph)),
                session.constant(GraphTables.weights(graph, settings, code.h())),
                batch.checks,
                session.constant(code.permutations().deviceTable()));
        values = session.allocate(4L * n * batch.capacity());
        flips = session.allocate(8L * code.stride() * pairs);
        status = session.allocate(4L * pairs);
        labels = new Mirror(session, pairs / 8L + batch.capacity());
    }

    @Override
    public void attempt(Trials trials) {
        // A longer row is folded piece by piece, which gives the same decision.
        for (int from = 0; from < trials.each(); from += pairCapacity) {
            Trials part = trials.columns(from, Math.min(trials.each(), from + pairCapacity));
            run(part, (_, rows) -> batch.fold(slice.words, rows, part.each(), flips, status));
        }
    }

    @Override
    public void label(Trials trials, byte[] out) {
        int bytes = trials.labelBytes();
        run(trials, (first, rows) -> {
            long lanes = (long) Math.ceilDiv(trials.each(), Session.WARP) * Session.WARP * rows;
            List<Object> words = List.of(batch.hard, batch.sent, slice.words);
            session.launch("pack_labels", lanes, words, rows, trials.each(), flips, status, labels);
            labels.download((long) rows * bytes).get(out, first * bytes, rows * bytes);
        });
    }

    private void run(Trials trials, DeviceTrials.Slice then) {
        if (prepared != batch.generation()) {
            prepared = batch.generation();
            session.launch("prepare", (long) n * batch.count(), batch.llr, batch.count(), values);
        }
        slice.forEach(trials, (first, rows) -> {
            slice.words.upload(trials.words(), first, rows);
            List<Object> words = List.of(values, batch.clean, slice.words);
            List<Object> rule = List.of(settings.iterations(), settings.earlyStop(), settings.scale());
            int grid = Math.min(blocks, rows * trials.each());
            session.launchBlocks(
                    "bp", grid, threads, tables, words, slice.pairs(trials, rows), rule, spill, flips, status);
            then.run(first, rows);
        });
    }
}
