package org.perm2vec.internal.backend.cuda;

import java.util.List;
import java.util.function.Consumer;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;

/**
 * A constituent's runs on a batch's words, on the batch's stream, in launches of bounded work. A subclass launches its
 * kernel.
 */
abstract class CudaRuns implements PathRunner {
    final Session session;
    final CudaBatch batch;
    /**
     * For each pair of a slice, where its output differs from the hard decision, and its status; see
     * {@link CudaBatch#fold}.
     */
    final CUdeviceptr flips;

    final CUdeviceptr status;
    private final int pairCapacity;
    private final DeviceTrials slices;
    private final CUdeviceptr permutations;
    private final Mirror labels;
    private long prepared = -1;
    /** The runs on this batch since the last wait. */
    private long queued;

    /** The session must have started, with the kernel of labels.cuh. */
    CudaRuns(Session session, CudaBatch batch, Code code, long budget) {
        this.session = session;
        this.batch = batch;
        pairCapacity = DeviceTrials.pairsWithin(budget, 8L * code.stride() + 9, Trials.longestRow(code));
        slices = new DeviceTrials(session, batch.capacity(), pairCapacity);
        permutations = session.constant(code.permutations().deviceTable());
        flips = session.allocate(8L * code.stride() * pairCapacity);
        status = session.allocate(4L * pairCapacity);
        labels = new Mirror(session, pairCapacity / 8L + batch.capacity());
    }

    /** Runs once before the first launch on new words. */
    void prepare() {}

    /** The most pairs in a launch. */
    abstract int launchPairs();

    /**
     * Queues the slice's pairs from {@code first} to before {@code end}. Its lists number the permutations in
     * {@code table}.
     */
    abstract void launch(CUdeviceptr table, DeviceTrials.Slice slice, int first, int end);

    @Override
    public final void attempt(Trials trials) {
        attempt(trials, permutations);
    }

    final void attempt(Trials trials, CUdeviceptr table) {
        // A longer row is folded piece by piece, which gives the same decision.
        for (int from = 0; from < trials.each(); from += pairCapacity) {
            Trials part = trials.columns(from, Math.min(trials.each(), from + pairCapacity));
            run(part, table, this::fold);
        }
    }

    /** Gives the batch the slice's outputs. */
    void fold(DeviceTrials.Slice slice) {
        batch.fold(slice.words(), slice.rows(), slice.each(), flips, status);
    }

    @Override
    public final void label(Trials trials, byte[] out) {
        int bytes = trials.labelBytes();
        run(trials, permutations, slice -> {
            long lanes = (long) Math.ceilDiv(slice.each(), Session.WARP) * Session.WARP * slice.rows();
            List<Object> words = List.of(batch.hard, batch.sent, slice.words());
            session.launch("pack_labels", lanes, words, slice.rows(), slice.each(), flips, status, labels);
            labels.download((long) slice.rows() * bytes).get(out, slice.first() * bytes, slice.rows() * bytes);
        });
    }

    private void run(Trials trials, CUdeviceptr table, Consumer<DeviceTrials.Slice> then) {
        if (prepared != batch.generation()) {
            prepared = batch.generation();
            queued = 0;
            prepare();
        }
        int most = launchPairs();
        slices.forEach(trials, slice -> {
            for (int first = 0; first < slice.pairs(); first += most) {
                int end = Math.min(slice.pairs(), first + most);
                launch(table, slice, first, end);
                // Queued work cannot be taken back, so the queue stays short enough to stop.
                queued += end - first;
                if (queued >= most) {
                    queued = 0;
                    session.await();
                    Stopping.check();
                }
            }
            then.accept(slice);
        });
    }
}
