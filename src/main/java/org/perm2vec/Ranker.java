package org.perm2vec;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.List;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.BpEnsemble;
import org.perm2vec.internal.decode.DecodedWords;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.RankedSelection;
import org.perm2vec.internal.decode.Ranking;
import org.perm2vec.internal.hardware.Hardware;
import org.perm2vec.internal.hardware.Worker;
import org.perm2vec.internal.job.DecoderChoice;
import org.perm2vec.internal.job.Recipe;
import org.perm2vec.internal.model.ModelKind;

/**
 * Names the permutations that a trained model would give to BP. Any number of threads may call it at once. Close it to release its
 * threads and any GPU memory.
 */
public final class Ranker implements AutoCloseable {
    private record Runner(Worker worker, Ranking ranking) {}

    private final Recipe recipe;
    private final DecoderSpec spec;
    private final int top;
    private final List<String> notes;
    private final int chunk;
    private final Pool<Runner> pool;

    private Ranker(Recipe recipe) {
        this.recipe = recipe;
        Notes said = new Notes();
        DecoderChoice given = recipe.decoder();
        boolean gps = given.models().stream().anyMatch(model -> model.kind() == ModelKind.GPS);
        DecoderChoice choice = given.select() != null ? given : given.withSelect(gps ? "gps" : "compact");
        spec = choice.spec(choice.code(recipe.readings(), List.of(), said), List.of(), said);
        if (!(spec instanceof BpEnsemble ensemble && ensemble.selection() instanceof RankedSelection selection)) {
            throw new BadInputException("ranking takes --select gps or compact and no --post, not " + spec.label());
        }
        top = selection.top();
        Hardware hardware = recipe.hardware().open(spec, said);
        notes = said.lines();
        chunk = DecodedWords.chunk(hardware.backend(), spec.code());
        pool = new Pool<>(new Workers<>(
                hardware.backend().workers(),
                number -> open(new Worker(hardware, spec.code(), number), selection),
                runner -> runner.worker().close()));
    }

    private Runner open(Worker worker, RankedSelection selection) {
        return Cleanup.onFailure(
                worker::close,
                () -> new Runner(worker, new Ranking(spec.code(), selection.ranker(), top, worker::scorer)));
    }

    /** Takes the code, the model, {@code top} and the hardware from a decoder's builder. The default model is "compact". */
    public static Ranker of(Decoder.Builder options) throws IOException {
        return new Ranker(options.recipe());
    }

    /** The code with the permutations that the results number. */
    public LinearCode code() {
        return new LinearCode(recipe.request(), spec.code());
    }

    /** The permutations that it names for each word. */
    public int top() {
        return top;
    }

    /** See {@link Decoder#notes}. */
    public List<String> notes() {
        return notes;
    }

    /** For LLRs [words, n], writes the numbers of the best permutations, best first: [words, top]. */
    public void rank(FloatBuffer llr, IntBuffer best) {
        Code code = spec.code();
        SoftWords words = new SoftWords(llr, code, recipe.values());
        Buffers.requireRoom(best, words.count(), top, "best");
        pool.run(words.count(), chunk, spec.workPerWord(), (first, count) -> {
            float[] values = words.llr(first, count);
            return runner -> {
                IntBuffer lists = IntBuffer.allocate(count * top);
                Batch batch = runner.worker().batch();
                batch.inLoads(
                        spec.rescaling().apply(code, values, count),
                        count,
                        (_, size) -> lists.put(
                                runner.ranking()
                                        .rank(batch, Trials.range(size), size)
                                        .permutations(),
                                0,
                                size * top));
                return () -> Buffers.put(best, first * top, lists.array());
            };
        });
    }

    /** Waits for the calls under way. Later ones throw IllegalStateException. */
    @Override
    public void close() {
        pool.close();
    }
}
