package org.perm2vec.internal.backend.cuda;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Objects;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.Engine;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/** Keeps a batch on the GPU. LLRs cross the bus only if they start on the host or the host asks for them. */
final class CudaEngine implements Engine {
    private static final int MAX_WORDS = 1 << 17;
    private static final int MAX_VALUES = 1 << 25;
    /** CODEWORD in decoder.cu. */
    private static final int CODEWORD = 1;

    private final Session session;
    private final int n;
    private final int stride;
    private final boolean earlyStop;
    private final int capacity;
    private final BpLauncher bp;
    private final DeviceTrials slice;
    private final CUdeviceptr generator;
    private final CUdeviceptr information;
    private final Mirror llr;
    private final Mirror sent;
    private final CUdeviceptr values;
    private final CUdeviceptr hard;
    private final CUdeviceptr clean;
    private final CUdeviceptr cost;
    private final Mirror best;
    private final Mirror flags;
    private final Mirror iterations;
    private final Mirror errors;
    private final Mirror labels;
    private final Decisions decisions;
    private final long[] hostSent;
    private float[] downloaded = new float[0];
    private float @Nullable [] hostLlr;
    private boolean sentOnHost;
    private int count;

    CudaEngine(Session session, Code code, BpSettings settings, long budget) {
        this.session = session;
        n = code.n();
        stride = code.stride();
        earlyStop = settings.earlyStop();
        capacity = Math.clamp(budget / 3 / (8L * n + 24L * stride + 20), 1, Math.min(MAX_WORDS, MAX_VALUES / n));
        int pairs = DeviceTrials.pairsWithin(budget / 3, 8L * stride + 9, code);
        session.start(KernelSource.decoder(code, settings.rule()));
        bp = new BpLauncher(session, code, settings, pairs, budget / 3);
        slice = new DeviceTrials(session, capacity, pairs);
        generator = session.constant(code.encoder().generator());
        information = session.constant(code.encoder().informationMask());
        llr = new Mirror(session, 4L * n * capacity);
        values = session.allocate(4L * n * capacity);
        sent = new Mirror(session, 8L * stride * capacity);
        hard = session.allocate(8L * stride * capacity);
        best = new Mirror(session, 8L * stride * capacity);
        clean = session.allocate(capacity);
        flags = new Mirror(session, capacity);
        cost = session.allocate(4L * capacity);
        iterations = new Mirror(session, 4L * capacity);
        errors = new Mirror(session, 4L * capacity);
        labels = new Mirror(session, pairs / 8L + capacity);
        decisions = new Decisions(capacity, stride);
        hostSent = new long[capacity * stride];
    }

    @Override
    public int capacity() {
        return capacity;
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public void load(float[] words, int count) {
        begin(count);
        hostLlr = words;
        llr.upload(4L * n * count, bytes -> bytes.asFloatBuffer().put(words, 0, n * count));
        prepare();
    }

    @Override
    public void setSent(long[] words) {
        session.gpu().makeCurrent();
        sent.upload(8L * stride * count, bytes -> bytes.asLongBuffer().put(words, 0, stride * count));
        sentOnHost = false;
    }

    @Override
    public void transmit(Awgn channel, long first, int count) {
        begin(count);
        session.launch(
                "encode", 2L * stride * count, generator, channel.key(), first, count, channel.zeroCodeword(), sent);
        session.launch(
                "add_noise",
                (long) Math.ceilDiv(n, 4) * count,
                sent,
                channel.key(),
                first,
                count,
                channel.mean(),
                channel.spread(),
                llr);
        prepare();
    }

    private void begin(int words) {
        Objects.checkFromIndexSize(0, words, capacity);
        session.gpu().makeCurrent();
        count = words;
        hostLlr = null;
        sentOnHost = false;
    }

    private void prepare() {
        session.launch(
                "prepare",
                (long) Session.WARP * count,
                bp.checks,
                llr,
                count,
                earlyStop,
                values,
                hard,
                clean,
                best,
                flags,
                iterations);
    }

    /** The LLRs for another stream to read, if they are on that GPU. */
    @Nullable
    CUdeviceptr llrOn(Gpu gpu) {
        if (gpu.number() != session.gpu().number()) {
            return null;
        }
        gpu.makeCurrent();
        session.await();
        return llr.device();
    }

    @Override
    public float[] llr() {
        if (hostLlr == null) {
            session.gpu().makeCurrent();
            if (downloaded.length < n * count) {
                downloaded = new float[n * count];
            }
            llr.download(4L * n * count).asFloatBuffer().get(downloaded, 0, n * count);
            hostLlr = downloaded;
        }
        return hostLlr;
    }

    @Override
    public long[] sent() {
        if (!sentOnHost) {
            session.gpu().makeCurrent();
            sent.download(8L * stride * count).asLongBuffer().get(hostSent, 0, stride * count);
            sentOnHost = true;
        }
        return hostSent;
    }

    @Override
    public int unsolved(int[] words) {
        session.gpu().makeCurrent();
        ByteBuffer state = flags.download(count);
        int found = 0;
        for (int w = 0; w < count; w++) {
            if ((state.get(w) & CODEWORD) == 0) {
                words[found++] = w;
            }
        }
        return found;
    }

    @Override
    public void attempt(Trials trials) {
        runBp(
                trials,
                (_, rows) -> session.launch(
                        "fold",
                        (long) Session.WARP * rows,
                        llr,
                        hard,
                        clean,
                        slice.words,
                        rows,
                        trials.each(),
                        bp.flips,
                        bp.status,
                        best,
                        flags,
                        cost,
                        iterations));
    }

    @Override
    public void label(Trials trials, byte[] out) {
        int bytes = trials.labelBytes();
        runBp(trials, (first, rows) -> {
            long threads = (long) Math.ceilDiv(trials.each(), Session.WARP) * Session.WARP * rows;
            session.launch(
                    "pack_labels", threads, hard, sent, slice.words, rows, trials.each(), bp.flips, bp.status, labels);
            labels.download((long) rows * bytes).get(out, first * bytes, rows * bytes);
        });
    }

    private void runBp(Trials trials, DeviceTrials.Slice then) {
        session.gpu().makeCurrent();
        slice.forEach(trials, (first, rows) -> {
            slice.words.upload(trials.words(), first, rows);
            bp.launch(values, clean, slice, trials, rows);
            then.run(first, rows);
        });
    }

    @Override
    public Decisions decisions() {
        session.gpu().makeCurrent();
        best.download(8L * stride * count).asLongBuffer().get(decisions.bits(), 0, stride * count);
        iterations.download(4L * count).asIntBuffer().get(decisions.iterations(), 0, count);
        ByteBuffer state = flags.download(count);
        for (int w = 0; w < count; w++) {
            decisions.codeword()[w] = (state.get(w) & CODEWORD) != 0;
        }
        return decisions;
    }

    @Override
    public void countErrors(int[] bitErrors, int[] informationErrors) {
        session.gpu().makeCurrent();
        session.launch("count_errors", count, best, sent, information, count, errors);
        IntBuffer both = errors.download(4L * count).asIntBuffer();
        for (int w = 0; w < count; w++) {
            bitErrors[w] = both.get(w) & 0xffff;
            informationErrors[w] = both.get(w) >>> 16;
        }
    }

    @Override
    public void await() {
        session.gpu().makeCurrent();
        session.await();
    }

    @Override
    public void close() {
        session.close();
    }
}
