package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.decode.Ranking;
import org.perm2vec.internal.decode.Worker;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;

/**
 * Lists the permutations of each word that a trained model scores highest, without decoding the word. Any number of
 * threads may call it at once. Close it to release its threads and any GPU memory.
 */
public final class Ranker implements AutoCloseable {
    /** For one worker: the lists [count, top] of LLRs [count, n]. */
    private final Pool<BiFunction<float[], Integer, int[]>> pool;

    private final int top;

    private Ranker(Configuration given) {
        String usual = given.model(ModelKind.GPS).isPresent() ? "gps" : "compact";
        Configuration chosen =
                given.with(Options.SELECT, given.choices().find(Options.SELECT).orElse(usual));
        require(
                Stream.of("gps", "compact").anyMatch(name -> chosen.choices().is(Options.SELECT, name))
                        && !given.choices().has(Options.POST),
                "ranking takes " + Options.SELECT.with("gps") + " or compact, and no " + Options.POST);
        top = given.choices().get(Options.TOP);
        pool = new Pool<>(chosen, Decoders::of, this::open);
    }

    private BiFunction<float[], Integer, int[]> open(Worker worker, DecoderSpec spec) {
        Ranking ranking = new Ranking(
                worker,
                Objects.requireNonNull(spec.stages().getFirst().selection().ranker()),
                top);
        Batch batch = worker.batch();
        return (llr, count) -> batch.listsOf(
                spec.rescaling().apply(spec.code(), llr, count),
                count,
                top,
                size -> ranking.rank(batch, Trials.range(size), size));
    }

    /**
     * Takes the code, the model, {@code top} and the hardware from a decoder's builder. The default model is "compact",
     * unless the builder was given the weights of a "gps" model.
     */
    public static Ranker of(Decoder.Builder options) throws IOException {
        return new Ranker(options.configuration(Choices.NONE));
    }

    /** The code. The results are the numbers of its {@link LinearCode#permutation permutations}. */
    public LinearCode code() {
        return pool.linearCode();
    }

    /** How many permutations it lists for each word. */
    public int top() {
        return top;
    }

    /** See {@link Decoder#notes}. */
    public List<String> notes() {
        return pool.notes;
    }

    /** For LLRs [words, n], writes the numbers of the best permutations, best first: [words, top]. */
    public void rank(FloatBuffer llr, IntBuffer best) {
        SoftWords words = new SoftWords(llr, pool.code, pool.scale);
        Buffers.requireRoom(best, words.count(), top, "best");
        pool.run(words.count(), (first, count) -> {
            float[] values = words.llr(first, count);
            return ranking -> {
                int[] lists = ranking.apply(values, count);
                return () -> best.slice().put(first * top, lists);
            };
        });
    }

    /** Waits for the calls under way. Later ones throw IllegalStateException. */
    @Override
    public void close() {
        pool.close();
    }

    /** The decoder and its hardware. */
    @Override
    public String toString() {
        return pool.toString();
    }
}
