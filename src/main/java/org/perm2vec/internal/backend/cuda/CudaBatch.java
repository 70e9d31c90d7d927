package org.perm2vec.internal.backend.cuda;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.GuessRunner;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.backend.Support;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;

/** A batch on the GPU. LLRs cross the bus only if they start on the host or the host asks for them. */
final class CudaBatch extends Batch {
    private static final int MAX_WORDS = 1 << 17;
    private static final int MAX_VALUES = 1 << 25;
    /** CODEWORD in batch.cu. */
    private static final int CODEWORD = 1;
    /** The host draws longer random lists, since a thread's work on a list grows with the square of its length. */
    private static final int LONGEST_SHUFFLE = 256;

    final CUdeviceptr checks;
    final CUdeviceptr hard;
    final CUdeviceptr zeroSyndrome;
    final Mirror llr;
    final Mirror sent;

    private final Fleet fleet;
    private final Session session;

    private final int n;
    private final int stride;

    private final CudaChannel channel;
    private final HostLlrs host;
    private final DeviceLists shuffled;
    private final CUdeviceptr crc;
    private final CUdeviceptr information;
    private final CUdeviceptr counted;
    private final Mirror best;
    private final Mirror flags;
    private final Mirror iterations;
    private final Mirror agreements;
    private final Mirror discrepancy;
    private final Mirror rival;
    private final Support support;
    private final Mirror errors;
    /** The words that a call lists, and a packed word, a status and a verdict for each. */
    private final Mirror listed;

    private final Mirror listedBits;
    private final Mirror listedStatus;
    private final Mirror verdicts;
    private final Decisions decisions;
    private final PackedWords hostSent;
    private @Nullable CudaPreselection preselector;

    private boolean sentOnHost;
    private boolean decisionsOnHost;

    CudaBatch(Fleet fleet, Session session, Code code, long budget) {
        // BP keeps a second copy of the values, and words that come down may need a third.
        long bytesPerWord = 12L * code.motherLength() + 32L * code.stride() + 40;
        super(code, Math.clamp(budget / 3 / bytesPerWord, 1, Math.min(MAX_WORDS, MAX_VALUES / code.motherLength())));
        this.fleet = fleet;
        this.session = session;
        n = code.motherLength();
        stride = code.stride();
        int capacity = capacity();
        session.start(KernelSource.batch(code));
        checks = session.constant(GraphTables.checks(code.h()));
        crc = session.constant(code.crcChecks());
        channel = new CudaChannel(session, this, code);
        information = session.constant(code.layout().encoder().information());
        counted = session.constant(code.layout().sentMask());
        llr = new Mirror(session, 4L * n * capacity);
        sent = new Mirror(session, 8L * stride * capacity);
        hard = session.allocate(8L * stride * capacity);
        best = new Mirror(session, 8L * stride * capacity);
        zeroSyndrome = session.allocate(capacity);
        flags = new Mirror(session, capacity);
        discrepancy = new Mirror(session, 4L * capacity);
        rival = new Mirror(session, 4L * capacity);
        iterations = new Mirror(session, 4L * capacity);
        agreements = new Mirror(session, 4L * capacity);
        support = new Support(capacity);
        errors = new Mirror(session, 4L * capacity);
        listed = new Mirror(session, 4L * capacity);
        listedBits = new Mirror(session, 8L * stride * capacity);
        listedStatus = new Mirror(session, 4L * capacity);
        verdicts = new Mirror(session, capacity);
        host = new HostLlrs(session, llr, n, capacity);
        shuffled = new DeviceLists(session, Math.min(budget / 8, 4L * 32 * capacity), LONGEST_SHUFFLE);
        decisions = new Decisions(capacity, n);
        hostSent = PackedWords.zeros(capacity, n);
    }

    @Override
    public void load(float[] words, int count) {
        renew(count, words);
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
        interleave(List.of(stream), first, count, false);
    }

    @Override
    public void interleave(List<WordStream> streams, long first, int count, boolean dropZeroSyndrome) {
        if (CudaChannel.canDraw(streams)) {
            renew(count, null);
            channel.draw(streams, first, dropZeroSyndrome);
        } else {
            float[] drawn = host.buffer(count);
            Kernels.fastest().transmitter(code).interleave(streams, first, count, dropZeroSyndrome, hostSent, drawn);
            load(drawn, count);
            setSent(hostSent);
        }
    }

    private void renew(int words, float @Nullable [] source) {
        begin(words);
        host.renew(words, source);
        sentOnHost = false;
        decisionsOnHost = false;
    }

    /** Starts from the hard decisions of the LLRs on the device. */
    void start() {
        int count = count();
        List<Object> state = List.of(hard, zeroSyndrome, best, flags, discrepancy, iterations, agreements, rival);
        session.launch("start", (long) Session.WARP * count, checks, crc, llr, count, state);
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

    @Override
    public float[] llr() {
        return host.all();
    }

    @Override
    public FloatBuffer llrView() {
        return llr.download(4L * n * count()).asFloatBuffer();
    }

    @Override
    public float[] llrOf(int[] words, int count) {
        return host.some(words, count);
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
    public PathRunner bp(BpSettings settings) {
        return attach((child, budget) -> new CudaBp(child, this, code, settings, budget));
    }

    @Override
    public GuessRunner guessing(BpSettings settings) {
        return attach((child, budget) -> new CudaGuesses(child, this, code, settings, budget));
    }

    @Override
    public PathRunner sc(ScTree tree) {
        return attach((child, budget) -> new CudaSc(child, this, code, tree, budget));
    }

    @Override
    public Support support() {
        discrepancy.request(discrepancy.device(), 4L * count());
        rival.request(rival.device(), 4L * count());
        agreements.download(4L * count()).asIntBuffer().get(support.agreements(), 0, count());
        discrepancy.received().asFloatBuffer().get(support.own(), 0, count());
        rival.received().asFloatBuffer().get(support.rival(), 0, count());
        return support;
    }

    @Override
    public Trials preselect(int[] words, int count, int decimations, int from, int to) {
        preselector = preselector == null
                ? attach((child, budget) -> new CudaPreselection(child, this, code, budget))
                : preselector;
        return preselector.list(words, count, decimations, from, to);
    }

    @Override
    public Trials random(int[] words, int count, int each, long key, long first) {
        if (each > LONGEST_SHUFFLE) {
            return super.random(words, count, each, key, first);
        }
        int step = shuffled.capacity / each;
        List<Object> draws = List.of(each, code.permutations().count(), key, first);
        listed.upload(words, 0, count);
        return shuffled.collect(words, count, each, () -> {
            for (int start = 0; start < count; start += step) {
                int rows = Math.min(step, count - start);
                CUdeviceptr numbers = listed.device().withByteOffset(4L * start);
                shuffled.write(start, rows, out -> session.launch("shuffle", rows, numbers, rows, draws, out));
            }
        });
    }

    @Override
    public void certify(int[] words, int count, byte[] out, PackedWords bits) {
        listed.upload(words, 0, count);
        session.launch("certify", count, llr, hard, best, flags, listed, count, verdicts, listedBits);
        verdicts.request(verdicts.device(), count);
        listedBits.download(bits, count);
        verdicts.received().get(out, 0, count);
    }

    /** Opens something that shares this batch's stream, and closes with it. */
    private <T> T attach(BiFunction<Session, Long, T> open) {
        return fleet.withinMemory(session.gpu, session, (child, budget) -> {
            T opened = open.apply(child, budget);
            session.onClose(child::close);
            return opened;
        });
    }

    @Override
    public void offer(int[] words, int rows, PackedWords flips, boolean[] codeword) {
        listed.upload(words, 0, rows);
        listedBits.upload(flips, rows);
        listedStatus.upload(
                4L * rows, bytes -> IntStream.range(0, rows).forEach(row -> bytes.putInt(codeword[row] ? 1 : 0)));
        fold(listed.device(), rows, 1, listedBits.device(), listedStatus.device());
    }

    /** Before {@link #fold}, tests the runs that satisfied this graph against the code's matrix. */
    void confirm(ParityCheck graph, CUdeviceptr words, int rows, int each, CUdeviceptr flips, CUdeviceptr status) {
        if (!graph.equals(code.h())) {
            session.launch("confirm", (long) rows * each, checks, hard, words, rows, each, flips, status);
        }
    }

    /**
     * Takes {@code each} candidates for each row's word. A status is twice the iterations, plus 1 for a codeword, and
     * is overwritten.
     */
    void fold(CUdeviceptr words, int rows, int each, CUdeviceptr flips, CUdeviceptr status) {
        decisionsOnHost = false;
        List<Object> state = List.of(status, best, flags, discrepancy, iterations, agreements, rival);
        session.launch("fold", (long) Session.WARP * rows, crc, llr, hard, words, rows, each, flips, state);
    }

    @Override
    public Decisions decisions() {
        if (!decisionsOnHost) {
            best.request(best.device(), 8L * stride * count());
            iterations.request(iterations.device(), 4L * count());
            codewordFlags();
            best.received().asLongBuffer().get(decisions.bits().blocks(), 0, stride * count());
            iterations.received().asIntBuffer().get(decisions.iterations(), 0, count());
            decisionsOnHost = true;
        }
        return decisions;
    }

    @Override
    public void countErrors(int[] bitErrors, int[] informationErrors) {
        int count = count();
        session.launch("count_errors", count, best, sent, counted, information, count, errors);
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
