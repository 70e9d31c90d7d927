package org.perm2vec.internal.backend.cuda;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.List;
import java.util.function.BiFunction;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.BpRunner;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.Channel;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/** A batch on the GPU. LLRs cross the bus only if they start on the host or the host asks for them. */
final class CudaBatch extends Batch {
    private static final int MAX_WORDS = 1 << 17;
    private static final int MAX_VALUES = 1 << 25;
    /** CODEWORD in batch.cu. */
    private static final int CODEWORD = 1;

    final CUdeviceptr checks;
    final CUdeviceptr hard;
    final CUdeviceptr clean;
    final Mirror llr;
    final Mirror sent;

    private final Session session;

    private final int n;
    private final int stride;

    private final CUdeviceptr generator;
    private final CUdeviceptr information;
    private final CUdeviceptr cost;
    private final Mirror best;
    private final Mirror flags;
    private final Mirror iterations;
    private final Mirror errors;
    private final Mirror offered;
    private final Mirror offeredWords;
    private final Decisions decisions;
    private final PackedWords hostSent;
    private @Nullable CudaSweep sweeper;
    private float[] hostBuffer = new float[0];
    private float @Nullable [] hostLlr;
    private boolean sentOnHost;
    private boolean decisionsOnHost;

    CudaBatch(Session session, Code code, long budget) {
        // BP keeps a second copy of the values.
        long bytesPerWord = 8L * code.n() + 32L * code.stride() + 24;
        super(code, Math.clamp(budget / 3 / bytesPerWord, 1, Math.min(MAX_WORDS, MAX_VALUES / code.n())));
        this.session = session;
        n = code.n();
        stride = code.stride();
        int capacity = capacity();
        session.start(KernelSource.batch(code));
        checks = session.constant(GraphTables.checks(code.h()));
        generator = session.constant(code.encoder().generator());
        information = session.constant(code.encoder().information());
        llr = new Mirror(session, 4L * n * capacity);
        sent = new Mirror(session, 8L * stride * capacity);
        hard = session.allocate(8L * stride * capacity);
        best = new Mirror(session, 8L * stride * capacity);
        clean = session.allocate(capacity);
        flags = new Mirror(session, capacity);
        cost = session.allocate(4L * capacity);
        iterations = new Mirror(session, 4L * capacity);
        errors = new Mirror(session, 4L * capacity);
        offered = new Mirror(session, 8L * stride * capacity);
        offeredWords = new Mirror(session, 4L * capacity);
        decisions = new Decisions(capacity, n);
        hostSent = PackedWords.zeros(capacity, n);
    }

    @Override
    public void load(float[] words, int count) {
        renew(count);
        hostLlr = words;
        llr.upload(4L * n * count, bytes -> bytes.asFloatBuffer().put(words, 0, n * count));
        start();
    }

    @Override
    public void setSent(PackedWords words) {
        sent.upload(words, count());
        sentOnHost = false;
    }

    @Override
    public void transmit(WordStream stream, long first, int count) {
        renew(count);
        Channel.Kernel noise = stream.channel().kernel().orElse(null);
        if (noise == null) {
            Kernels.fastest().transmitter(code).transmit(stream, first, count, hostSent, hostBuffer());
            load(hostBuffer, count);
            setSent(hostSent);
            return;
        }
        session.launch(
                "encode", 2L * stride * count, generator, stream.key(), first, count, stream.zeroCodeword(), sent);
        long blocks = (long) Math.ceilDiv(n, 4) * count;
        session.launch(noise.name(), blocks, sent, stream.key(), first, count, noise.parameters(), llr);
        session.launch("erase", code.unsent() > 0 ? count : 0, llr, count);
        start();
    }

    private void renew(int words) {
        begin(words);
        hostLlr = null;
        sentOnHost = false;
        decisionsOnHost = false;
    }

    private void start() {
        int count = count();
        session.launch("start", (long) Session.WARP * count, checks, llr, count, hard, clean, best, flags, iterations);
    }

    /** The LLRs for another stream to read, if they are on that GPU. */
    @Nullable
    CUdeviceptr llrOn(Gpu gpu) {
        if (gpu.number != session.gpu.number) {
            return null;
        }
        await();
        return llr.device();
    }

    private float[] hostBuffer() {
        hostBuffer = hostBuffer.length < n * count() ? new float[n * count()] : hostBuffer;
        return hostBuffer;
    }

    @Override
    public float[] llr() {
        if (hostLlr == null) {
            llr.download(4L * n * count()).asFloatBuffer().get(hostBuffer(), 0, n * count());
            hostLlr = hostBuffer;
        }
        return hostLlr;
    }

    @Override
    public PackedWords sent() {
        if (!sentOnHost) {
            sent.download(hostSent, count());
            sentOnHost = true;
        }
        return hostSent;
    }

    @Override
    protected boolean[] codewordFlags() {
        ByteBuffer state = flags.download(count());
        for (int w = 0; w < count(); w++) {
            decisions.codeword()[w] = (state.get(w) & CODEWORD) != 0;
        }
        return decisions.codeword();
    }

    @Override
    public BpRunner bp(BpSettings settings) {
        return attach((child, budget) -> new CudaBp(child, this, code, settings, budget));
    }

    @Override
    public void sweep(int[] words, int count, int from, int to, int[] permutations) {
        sweeper = sweeper == null ? attach((child, budget) -> new CudaSweep(child, this, code, budget)) : sweeper;
        sweeper.list(words, count, from, to, permutations);
    }

    /** Opens something that shares this batch's stream, and closes with it. */
    private <T> T attach(BiFunction<Session, Long, T> open) {
        return Cuda.withinMemory(session.gpu, session, (child, budget) -> {
            T opened = open.apply(child, budget);
            session.onClose(child::close);
            return opened;
        });
    }

    @Override
    public void offer(int[] words, int rows, PackedWords flips) {
        offeredWords.upload(words, 0, rows);
        offered.upload(flips, rows);
        fold(offeredWords, rows, 1, offered.device(), null);
    }

    /** Takes {@code each} candidates for each row's word; without BP's status they are all codewords. */
    void fold(Mirror words, int rows, int each, CUdeviceptr flips, @Nullable CUdeviceptr status) {
        decisionsOnHost = false;
        List<Object> state = List.of(status != null, status != null ? status : flips, best, flags, cost, iterations);
        session.launch("fold", (long) Session.WARP * rows, llr, hard, words, rows, each, flips, state);
    }

    @Override
    public Decisions decisions() {
        if (!decisionsOnHost) {
            codewordFlags();
            best.download(decisions.bits(), count());
            iterations.download(4L * count()).asIntBuffer().get(decisions.iterations(), 0, count());
            decisionsOnHost = true;
        }
        return decisions;
    }

    @Override
    public void countErrors(int[] bitErrors, int[] informationErrors) {
        int count = count();
        session.launch("count_errors", count, best, sent, information, count, errors);
        IntBuffer both = errors.download(4L * count).asIntBuffer();
        for (int w = 0; w < count; w++) {
            bitErrors[w] = both.get(w) & 0xffff;
            informationErrors[w] = both.get(w) >>> 16;
        }
    }

    @Override
    public void await() {
        session.await();
    }

    @Override
    public void close() {
        session.close();
    }
}
