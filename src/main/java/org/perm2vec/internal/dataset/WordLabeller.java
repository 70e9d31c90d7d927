package org.perm2vec.internal.dataset;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.ConstituentRunner;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.decode.Worker;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;

/** Draws and labels runs of a dataset's words, on one batch. */
public final class WordLabeller {
    private final DatasetPlan plan;
    private final Code code;
    private final List<WordStream> streams;
    private final Batch batch;
    /** Adds the labels of the batch's words to a chunk. */
    private final Consumer<Chunk> labels;

    private final int step;
    private final int[] words;
    private final float[] ebn0;
    private final byte[] bytes;
    private int outOfBudget;

    /** A run has at most {@code most} words. */
    public WordLabeller(DatasetPlan plan, Worker worker, int most) {
        this.plan = plan;
        code = plan.code();
        Choices choices = plan.choices();
        streams = EbN0Grid.of(choices, Options.MIXED_EBN0).streams(code, choices.get(Options.SEED)).stream()
                .map(stream ->
                        stream.fork(DatasetWriter.PURPOSE).withZeroCodeword(choices.is(Options.CODEWORDS, "zero")))
                .toList();
        batch = worker.batch();
        labels = open(worker);
        step = Math.min(most, batch.capacity());
        words = Trials.range(step);
        ebn0 = new float[step + streams.size()];
        for (int w = 0; w < ebn0.length; w++) {
            ebn0[w] = (float) streams.get(w % streams.size()).ebn0Db();
        }
        bytes = new byte[step * Math.max(code.transmittedLength(), plan.labelBytes())];
    }

    private Consumer<Chunk> open(Worker worker) {
        if (plan.decisions()) {
            Receiver receiver = Receiver.on(worker, plan.spec());
            return chunk -> addDecisions(receiver, chunk);
        }
        ConstituentRunner runner = new ConstituentRunner(plan.spec().constituent(), worker);
        return chunk -> addSuccesses(runner, chunk);
    }

    private void addDecisions(Receiver receiver, Chunk chunk) {
        receiver.decode(0, 0);
        outOfBudget += receiver.words().searchesOutOfBudget();
        addBits("ml", batch.decisions().bits(), chunk);
    }

    private void addSuccesses(ConstituentRunner runner, Chunk chunk) {
        int count = batch.count();
        int listed = plan.preselected();
        Trials trials = batch.candidates(words, count, listed);
        runner.label(trials, bytes);
        chunk.array("labels").put(bytes, 0, count * plan.labelBytes());
        if (listed > 0) {
            chunk.next("shortlists", 4 * count * listed).asIntBuffer().put(trials.permutations(), 0, count * listed);
        }
    }

    private void addBits(String array, PackedWords bits, Chunk chunk) {
        code.unpack(bits, batch.count(), bytes, 0);
        chunk.array(array).put(bytes, 0, batch.count() * code.transmittedLength());
    }

    /** Fills the chunk with the words from number {@code first} on, and readies it for writing. Returns the searches that ran out of budget. */
    public int label(long first, int count, Chunk chunk) {
        outOfBudget = 0;
        chunk.arrays().values().forEach(ByteBuffer::clear);
        for (int done = 0; done < count; done += step) {
            append(first + done, Math.min(step, count - done), chunk);
        }
        chunk.arrays().values().forEach(ByteBuffer::flip);
        return outOfBudget;
    }

    private void append(long first, int count, Chunk chunk) {
        batch.interleave(streams, first, count, plan.choices().get(Options.DROP_ZERO_SYNDROME));
        labels.accept(chunk);
        addBits("codewords", batch.sent(), chunk);
        chunk.next("ebn0", 4 * count).asFloatBuffer().put(ebn0, (int) (first % streams.size()), count);
        code.putSent(
                batch.llrView(),
                count,
                chunk.next("llr", 4 * count * code.transmittedLength()).asFloatBuffer());
    }
}
