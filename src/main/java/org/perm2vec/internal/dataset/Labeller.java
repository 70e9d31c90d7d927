package org.perm2vec.internal.dataset;

import java.util.Arrays;
import java.util.List;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.BpRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Syndromes;

/** Draws and labels runs of a dataset's words on one batch. The words are drawn on the host, which must store them anyway. */
final class Labeller implements AutoCloseable {
    private static final int MAX_REDRAWS = 100_000;

    /** A shard's arrays for a run of words. */
    record Chunk(int words, float[] llr, byte[] codewords, float[] ebn0, byte[] labels, int[] shortlists) {}

    private final DatasetPlan plan;
    private final Code code;
    private final List<WordStream> points;
    private final Transmitter transmitter;
    private final Syndromes syndromes;
    private final Batch batch;
    private final BpRunner bp;
    private final int[] permutations;

    Labeller(DatasetPlan plan, Backend backend, int worker) {
        this.plan = plan;
        code = plan.code();
        points = plan.sweep().streams(code, plan.seed()).stream()
                .map(stream -> stream.fork(DatasetWriter.PURPOSE).withZeroCodeword(plan.zeroCodeword()))
                .toList();
        transmitter = Kernels.fastest().transmitter(code);
        syndromes = new Syndromes(code.h());
        permutations = Trials.range(code.isAffine() ? 0 : code.permutations().count());
        batch = backend.open(code, worker);
        bp = Cleanup.onFailure(batch::close, () -> batch.bp(plan.bp()));
    }

    Chunk label(long first, int count) {
        int n = code.n();
        int length = code.length();
        int listed = plan.shortlist();
        float[] llr = new float[count * n];
        Chunk chunk = new Chunk(
                count,
                length == n ? llr : new float[count * length],
                new byte[count * length],
                new float[count],
                new byte[count * plan.labelBytes()],
                new int[count * listed]);
        PackedWords sent = draw(first, llr, chunk);
        code.unpack(sent, count, chunk.codewords(), 0);
        for (int w = 0; w < count && length < n; w++) {
            System.arraycopy(llr, w * n, chunk.llr(), w * length, length);
        }
        for (int done = 0; done < count; done += batch.capacity()) {
            int size = Math.min(batch.capacity(), count - done);
            batch.load(Arrays.copyOfRange(llr, done * n, (done + size) * n), size);
            batch.setSent(sent.copy(done, size));
            Trials trials = Trials.shared(Trials.range(size), size, permutations);
            if (listed > 0) {
                trials = Trials.perWord(trials.words(), size, new int[size * listed], listed);
                batch.sweep(trials.words(), size, 0, listed, trials.permutations());
                System.arraycopy(trials.permutations(), 0, chunk.shortlists(), done * listed, size * listed);
            }
            byte[] labels = new byte[size * plan.labelBytes()];
            bp.label(trials, labels);
            System.arraycopy(labels, 0, chunk.labels(), done * plan.labelBytes(), labels.length);
        }
        return chunk;
    }

    /** Fills in the LLRs and Eb/N0 values, and returns the packed codewords. */
    private PackedWords draw(long first, float[] out, Chunk chunk) {
        int n = code.n();

        int period = points.size();
        PackedWords all = PackedWords.zeros(chunk.words(), n);
        float[] llr = new float[Math.ceilDiv(chunk.words(), period) * n];
        PackedWords sent = PackedWords.zeros(Math.ceilDiv(chunk.words(), period), n);
        for (int start = 0; start < Math.min(period, chunk.words()); start++) {
            WordStream stream = points.get((int) ((first + start) % period));
            long index = (first + start) / period;
            transmitter.transmit(stream, index, Math.ceilDiv(chunk.words() - start, period), sent, llr);
            for (int w = start, j = 0; w < chunk.words(); w += period, j++) {
                System.arraycopy(llr, j * n, out, w * n, n);
                all.word(w).set(sent.word(j));
                chunk.ebn0()[w] = (float) stream.ebn0Db();
                if (plan.dropClean()) {
                    redrawWhileClean(stream, index + j, out, all, w);
                }
            }
        }
        return all;
    }

    private void redrawWhileClean(WordStream stream, long index, float[] llr, PackedWords sent, int word) {
        int n = code.n();
        PackedWords bits = PackedWords.zeros(1, n);
        float[] values = new float[n];
        for (int attempt = 1; attempt <= MAX_REDRAWS; attempt++) {
            bits.word(0).setHardDecision(llr, word * n, n);
            if (!syndromes.isCodeword(bits.word(0))) {
                return;
            }
            transmitter.transmit(stream.fork(attempt), index, 1, bits, values);
            System.arraycopy(values, 0, llr, word * n, n);
            sent.word(word).set(bits.word(0));
        }
        throw new BadInputException("at " + stream.ebn0Db()
                + " dB nearly every word has a zero syndrome, so none can be kept; lower --ebn0");
    }

    @Override
    public void close() {
        batch.close();
    }
}
