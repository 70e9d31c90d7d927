package org.perm2vec.internal.backend.cuda;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.List;
import java.util.function.Consumer;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.option.Options;

/** Runs a {@link CompiledBp} on a batch's words, on the batch's stream, in launches of bounded work. */
final class CudaBp implements PathRunner {
    private final Session session;
    private final CudaBatch batch;
    private final BpSettings settings;
    private final int n;
    private final CompiledBp kernel;
    private final int pairCapacity;
    private final int launchPairs;
    private final DeviceTrials slices;
    private final CUdeviceptr permutations;
    private final CUdeviceptr values;
    private final CUdeviceptr flips;
    private final CUdeviceptr status;
    private final Mirror labels;
    private long prepared = -1;
    /** The runs on this batch since the last wait. */
    private long queued;

    /** A third of the budget goes to the runs, and a third to their messages if those do not fit in shared memory. */
    CudaBp(Session session, CudaBatch batch, Code code, BpSettings settings, long budget) {
        this.session = session;
        this.batch = batch;
        this.settings = settings;
        n = code.motherLength();
        long work = edgesOfWork(GroupedGraph.of(settings.graph())) * settings.iterations();
        // One run cannot be split, and has one multiprocessor.
        require(
                !session.gpu.watchdog || work <= session.gpu.launchWork / session.gpu.multiprocessors,
                "one BP run of " + settings.iterations() + " iterations on " + code.name()
                        + " could outlast the display watchdog of " + session.gpu
                        + "; lower " + Options.ITERATIONS + ", or use " + Options.BACKEND.with("cpu"));

        pairCapacity = DeviceTrials.pairsWithin(budget / 3, 8L * code.stride() + 9, Trials.longestRow(code));
        kernel = CompiledBp.load(session, code, settings, batch.checks, budget / 3);
        // A small budget allows fewer blocks than there are multiprocessors.
        long share = session.gpu.launchWork
                / session.gpu.multiprocessors
                * Math.min(kernel.blocks(), session.gpu.multiprocessors);
        launchPairs = Math.clamp(share / work, 1, Integer.MAX_VALUE / 2);
        slices = new DeviceTrials(session, batch.capacity(), pairCapacity);
        permutations = session.constant(code.permutations().deviceTable());
        values = session.allocate(4L * n * batch.capacity());
        flips = session.allocate(8L * code.stride() * pairCapacity);
        status = session.allocate(4L * pairCapacity);
        labels = new Mirror(session, pairCapacity / 8L + batch.capacity());
    }

    /** An iteration, counted in edges. Each group also walks its whole row, which tells in rows of thousands. */
    private static long edgesOfWork(GroupedGraph graph) {
        return graph.slots() + (long) graph.slots() * graph.widestRow() / 4096;
    }

    @Override
    public void attempt(Trials trials) {
        // A longer row is folded piece by piece, which gives the same decision.
        for (int from = 0; from < trials.each(); from += pairCapacity) {
            Trials part = trials.columns(from, Math.min(trials.each(), from + pairCapacity));
            run(part, slice -> batch.fold(slice.words(), slice.rows(), slice.each(), flips, status));
        }
    }

    @Override
    public void label(Trials trials, byte[] out) {
        int bytes = trials.labelBytes();
        run(trials, slice -> {
            long lanes = (long) Math.ceilDiv(slice.each(), Session.WARP) * Session.WARP * slice.rows();
            List<Object> words = List.of(batch.hard, batch.sent, slice.words());
            session.launch("pack_labels", lanes, words, slice.rows(), slice.each(), flips, status, labels);
            labels.download((long) slice.rows() * bytes).get(out, slice.first() * bytes, slice.rows() * bytes);
        });
    }

    private void run(Trials trials, Consumer<DeviceTrials.Slice> then) {
        if (prepared != batch.generation()) {
            prepared = batch.generation();
            queued = 0;
            session.launch("prepare", (long) n * batch.count(), batch.llr, batch.count(), values);
        }
        List<Object> results = List.of(settings.iterations(), settings.earlyStop(), flips, status);
        slices.forEach(trials, slice -> {
            List<Object> words = List.of(permutations, values, batch.zeroSyndrome, slice.words());
            for (int first = 0; first < slice.pairs(); first += launchPairs) {
                int end = Math.min(slice.pairs(), first + launchPairs);
                int grid = Math.min(kernel.blocks(), Math.ceilDiv(end - first, kernel.runsInBlock()));
                session.launchBlocks(
                        kernel.name(),
                        grid,
                        kernel.threads(),
                        kernel.graph(),
                        words,
                        slice.lists(),
                        first,
                        end,
                        results);
                // Queued work cannot be taken back, so the queue stays short enough to stop.
                queued += end - first;
                if (queued >= launchPairs) {
                    queued = 0;
                    session.await();
                    Stopping.check();
                }
            }
            then.accept(slice);
        });
    }
}
