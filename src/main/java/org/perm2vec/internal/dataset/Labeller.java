package org.perm2vec.internal.dataset;

import java.util.Arrays;
import java.util.List;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Engine;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Syndromes;

/** Draws and labels runs of a dataset's words on one engine. The words are drawn on the host, which must store them anyway. */
final class Labeller implements AutoCloseable {
    private static final int MAX_REDRAWS = 100_000;

    /** The four arrays for a run of words. */
    record Chunk(int words, float[] llr, byte[] codewords, float[] ebn0, byte[] labels) {}

    private final DatasetPlan plan;
    private final Code code;
    private final List<Awgn> points;
    private final Transmitter transmitter;
    private final Syndromes syndromes;
    private final Engine engine;
    private final int[] permutations;

    Labeller(DatasetPlan plan, Backend backend, int worker) {
        this.plan = plan;
        code = plan.code();
        points = plan.ebn0().stream()
                .map(db -> Awgn.of(code, db, plan.seed())
                        .fork(DatasetWriter.PURPOSE)
                        .withZeroCodeword(plan.zeroCodeword()))
                .toList();
        transmitter = Transmitter.fastest(code);
        syndromes = new Syndromes(code.h());
        permutations = Trials.range(code.permutations().count());
        engine = backend.open(code, plan.bp(), worker);
    }

    Chunk label(long first, int count) {
        int n = code.n();
        int stride = code.stride();
        Chunk chunk = new Chunk(
                count,
                new float[count * n],
                new byte[count * n],
                new float[count],
                new byte[count * plan.labelBytes()]);
        long[] sent = draw(first, chunk);
        Bits.unpack(sent, count, n, chunk.codewords(), 0);
        for (int done = 0; done < count; done += engine.capacity()) {
            int size = Math.min(engine.capacity(), count - done);
            engine.load(Arrays.copyOfRange(chunk.llr(), done * n, (done + size) * n), size);
            engine.setSent(Arrays.copyOfRange(sent, done * stride, (done + size) * stride));
            byte[] labels = new byte[size * plan.labelBytes()];
            engine.label(Trials.shared(Trials.range(size), size, permutations), labels);
            System.arraycopy(labels, 0, chunk.labels(), done * plan.labelBytes(), labels.length);
        }
        return chunk;
    }

    /** Fills in the LLRs and Eb/N0 values, and returns the packed codewords. */
    private long[] draw(long first, Chunk chunk) {
        int n = code.n();
        int stride = code.stride();
        int period = points.size();
        long[] all = new long[chunk.words() * stride];
        float[] llr = new float[Math.ceilDiv(chunk.words(), period) * n];
        long[] sent = new long[Math.ceilDiv(chunk.words(), period) * stride];
        for (int start = 0; start < Math.min(period, chunk.words()); start++) {
            Awgn channel = points.get((int) ((first + start) % period));
            long index = (first + start) / period;
            transmitter.transmit(channel, index, Math.ceilDiv(chunk.words() - start, period), sent, llr);
            for (int w = start, j = 0; w < chunk.words(); w += period, j++) {
                System.arraycopy(llr, j * n, chunk.llr(), w * n, n);
                System.arraycopy(sent, j * stride, all, w * stride, stride);
                chunk.ebn0()[w] = (float) channel.ebn0Db();
                if (plan.dropClean()) {
                    redrawWhileClean(channel, index + j, chunk.llr(), all, w);
                }
            }
        }
        return all;
    }

    private void redrawWhileClean(Awgn channel, long index, float[] llr, long[] sent, int word) {
        int n = code.n();
        long[] bits = new long[code.stride()];
        float[] values = new float[n];
        for (int attempt = 1; attempt <= MAX_REDRAWS; attempt++) {
            Bits.hardDecision(llr, word * n, n, bits, 0);
            if (!syndromes.isCodeword(bits, 0)) {
                return;
            }
            transmitter.transmit(channel.fork(attempt), index, 1, bits, values);
            System.arraycopy(values, 0, llr, word * n, n);
            System.arraycopy(bits, 0, sent, word * bits.length, bits.length);
        }
        throw new BadInputException("at " + channel.ebn0Db()
                + " dB nearly every word has a zero syndrome, so none can be kept; lower --ebn0");
    }

    @Override
    public void close() {
        engine.close();
    }
}
