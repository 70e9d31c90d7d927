package org.perm2vec.internal.backend.cuda;

import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.Mixing;
import org.perm2vec.internal.model.RankNetwork;

/** Scores trials a slice at a time, and keeps the best of each row. Subclasses compute the scores. */
abstract class CudaScorer implements Scorer {
    private static final int MAX_ROWS = 1 << 17;
    /** Words from the host are staged in pinned memory, which is scarce. */
    private static final int MAX_STAGED_VALUES = 1 << 20;

    final Session session;
    /** The most pairs in a slice. */
    final int pairCapacity;

    final Mirror scores;
    private final int n;
    private final int[] range;
    private final DeviceTrials fromDevice;
    private final DeviceTrials fromHost;
    private final Mirror llr;
    private final DeviceLists best;

    /**
     * The session must have started, with the kernel of scoring.cuh. A slice has up to {@code pairs}, and at least one
     * whole row.
     */
    CudaScorer(Session session, Code code, long budget, long pairs) {
        this.session = session;
        n = code.motherLength();
        pairCapacity = DeviceTrials.pairsWithin(pairs, 1, Trials.longestRow(code));
        range = Trials.range(Math.clamp(budget / 64 / n, 1, MAX_STAGED_VALUES / n));
        fromDevice = new DeviceTrials(session, Math.clamp(budget / 256, 1, MAX_ROWS), pairCapacity);
        fromHost = new DeviceTrials(session, range.length, pairCapacity);
        llr = new Mirror(session, 4L * n * range.length);
        scores = new Mirror(session, 4L * pairCapacity);
        best = new DeviceLists(session, budget / 8, pairCapacity);
    }

    /** The pairs that a budget allows, if a subclass needs so many bytes for each. */
    static long pairsWithin(long budget, long pairBytes) {
        return budget * 3 / 4 / (pairBytes + 16);
    }

    /** What a kernel makes the inputs from: the checks, the group and each row's own column. */
    final List<CUdeviceptr> inputTables(Code code, RankNetwork network) {
        return List.of(
                session.constant(GraphTables.checks(network.graph())),
                session.constant(code.permutations().deviceTable()),
                session.constant(network.graph().ownColumns()));
    }

    /** The embeddings, the offsets and the parts, which are empty for compact inputs. */
    final List<CUdeviceptr> mixingTables(RankNetwork network) {
        Mixing mixing = network.mixing();
        return List.of(
                session.constant(mixing == null ? new float[0] : mixing.embeddings()),
                session.constant(mixing == null ? new float[0] : mixing.offsets()),
                session.constant(mixing == null ? new int[0] : mixing.partTable()));
    }

    /** Queues the work that leaves a slice's scores in {@link #scores}. */
    abstract void forward(CUdeviceptr words, DeviceTrials.Slice slice);

    @Override
    public final void score(Batch words, Trials trials, float[] out) {
        run(
                words,
                trials,
                slice -> scores.download(4L * slice.pairs())
                        .asFloatBuffer()
                        .get(out, slice.first() * slice.each(), slice.pairs()));
    }

    @Override
    public final Trials rank(Batch words, Trials trials, int top) {
        Consumer<DeviceTrials.Slice> keep = slice -> best.write(
                slice.first(),
                slice.rows(),
                out -> session.launch(
                        "top_k", (long) Session.WARP * slice.rows(), scores, slice.lists(), slice.rows(), top, out));
        return best.collect(trials.words(), trials.rows(), top, () -> run(words, trials, keep));
    }

    private void run(Batch words, Trials trials, Consumer<DeviceTrials.Slice> then) {
        CUdeviceptr resident = words instanceof CudaBatch batch ? batch.llrOn(session.gpu) : null;
        Consumer<DeviceTrials.Slice> work = slice -> {
            forward(resident != null ? resident : llr.device(), slice);
            then.accept(slice);
        };
        if (resident != null) {
            fromDevice.forEach(trials, work);
            return;
        }
        float[] onHost = words.llrOf(trials.words(), trials.rows());
        DeviceTrials.Numbering stage = (first, rows) -> {
            llr.upload(4L * n * rows, bytes -> {
                FloatBuffer values = bytes.asFloatBuffer();
                Arrays.stream(trials.words(), first, first + rows).forEach(word -> values.put(onHost, word * n, n));
            });
            return IntBuffer.wrap(range, 0, rows);
        };
        fromHost.forEach(trials, stage, work);
    }

    @Override
    public final void close() {
        session.close();
    }
}
