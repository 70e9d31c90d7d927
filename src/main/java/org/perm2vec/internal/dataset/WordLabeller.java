package org.perm2vec.internal.dataset;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.BpRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.hardware.Hardware;
import org.perm2vec.internal.hardware.Worker;
import org.perm2vec.internal.model.BpSettings;

/** Draws and labels runs of a dataset's words, on one batch. */
final class WordLabeller implements AutoCloseable {
    private final DatasetPlan plan;
    private final Code code;
    private final List<WordStream> streams;
    private final Batch batch;
    /** Adds the labels of the batch's words to a chunk. */
    private final Consumer<Chunk> labels;

    private final Worker worker;
    private final int step;
    private final int[] words;
    private final int[] permutations;
    private final float[] ebn0;
    private final byte[] bytes;
    private int outOfBudget;

    /** A run has at most {@code most} words. */
    WordLabeller(DatasetPlan plan, Backend backend, int number, int most) {
        this.plan = plan;
        code = plan.code();
        streams = plan.sweep().streams(code, plan.seed()).stream()
                .map(stream -> stream.fork(DatasetWriter.PURPOSE).withZeroCodeword(plan.zeroCodeword()))
                .toList();
        worker = new Worker(new Hardware(backend, Kernels.fastest()), code, number);
        batch = worker.batch();
        labels = Cleanup.onFailure(worker::close, this::open);
        step = Math.min(most, batch.capacity());
        words = Trials.range(step);
        permutations = Trials.range(code.isAffine() ? 0 : code.permutations().count());
        ebn0 = new float[step + streams.size()];
        for (int w = 0; w < ebn0.length; w++) {
            ebn0[w] = (float) streams.get(w % streams.size()).ebn0Db();
        }
        bytes = new byte[step * Math.max(code.length(), plan.labelBytes())];
    }

    private Consumer<Chunk> open() {
        BpSettings settings = plan.bp();
        if (settings == null) {
            Receiver receiver = Receiver.on(worker, Objects.requireNonNull(plan.nearMl()));
            return chunk -> addDecisions(receiver, chunk);
        }
        BpRunner bp = batch.bp(settings);
        return chunk -> addSuccesses(bp, chunk);
    }

    private void addDecisions(Receiver receiver, Chunk chunk) {
        receiver.decode(0, 0);
        outOfBudget += receiver.words().searchesOutOfBudget();
        addBits("ml", batch.decisions().bits(), chunk);
    }

    private void addSuccesses(BpRunner bp, Chunk chunk) {
        int count = batch.count();
        int listed = plan.shortlist();
        Trials trials = listed > 0 ? batch.sweep(words, count, 0, listed) : Trials.shared(words, count, permutations);
        bp.label(trials, bytes);
        chunk.array("labels").put(bytes, 0, count * plan.labelBytes());
        if (listed > 0) {
            chunk.putInts("shortlists", trials.permutations(), count * listed);
        }
    }

    private void addBits(String array, PackedWords bits, Chunk chunk) {
        code.unpack(bits, batch.count(), bytes, 0);
        chunk.array(array).put(bytes, 0, batch.count() * code.length());
    }

    /** Fills the chunk with the words from number {@code first} on, and readies it for writing. Returns the searches that ran out of budget. */
    int label(long first, int count, Chunk chunk) {
        outOfBudget = 0;
        chunk.arrays().forEach(ByteBuffer::clear);
        for (int done = 0; done < count; done += step) {
            append(first + done, Math.min(step, count - done), chunk);
        }
        chunk.arrays().forEach(ByteBuffer::flip);
        return outOfBudget;
    }

    private void append(long first, int count, Chunk chunk) {
        batch.interleave(streams, first, count, plan.dropClean());
        labels.accept(chunk);
        addBits("codewords", batch.sent(), chunk);
        chunk.putFloats("ebn0", FloatBuffer.wrap(ebn0), (int) (first % streams.size()), count);
        FloatBuffer llr = batch.llrView();
        if (!code.layout().isPlain()) {
            ByteBuffer out = chunk.array("llr");
            for (int w = 0; w < count; w++) {
                for (int column : code.layout().sent()) {
                    out.putFloat(llr.get(w * code.n() + column));
                }
            }
            return;
        }
        int run = code.unsent() == 0 ? count : 1;
        for (int w = 0; w < count; w += run) {
            chunk.putFloats("llr", llr, w * code.n(), run * code.length());
        }
    }

    @Override
    public void close() {
        worker.close();
    }
}
