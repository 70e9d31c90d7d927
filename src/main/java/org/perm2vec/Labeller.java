package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.AffineSweep;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.BpRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.SentWords;
import org.perm2vec.internal.job.Recipe;
import org.perm2vec.internal.model.BpSettings;

/**
 * Says for each permutation of a word whether BP then returns the codeword that was sent. Like a dataset, it takes the values as true
 * LLRs, and does not rescale them for min-sum or weighted BP as a {@link Decoder} does. Any number of threads may call it at once.
 * Close it to release its threads and any GPU memory.
 */
public final class Labeller implements AutoCloseable {
    private static final int CHUNK_VALUES = 1 << 20;

    private record Runner(Batch batch, BpRunner bp) {}

    private final Recipe recipe;
    private final Code code;
    private final SentWords codewords;
    private final List<String> notes;
    private final int pairs;
    private final Pool<Runner> pool;

    private Labeller(Recipe recipe) {
        this.recipe = recipe;
        recipe.requireNoScorer();
        Notes said = new Notes();
        code = recipe.decoder().code(recipe.readings(), List.of(), said);
        codewords = new SentWords(code);
        BpSettings bp = recipe.decoder().bp(code);
        Backend backend = recipe.hardware().openBackend(said);
        notes = said.lines();
        pairs = backend.batchPairs();
        pool = new Pool<>(new Workers<>(
                backend.workers(),
                worker -> open(backend.open(code, worker), bp),
                runner -> runner.batch().close()));
    }

    private static Runner open(Batch batch, BpSettings bp) {
        return Cleanup.onFailure(batch::close, () -> new Runner(batch, batch.bp(bp)));
    }

    /** Takes the code, the BP options and the hardware from a decoder's builder. */
    public static Labeller of(Decoder.Builder options) throws IOException {
        return new Labeller(options.recipe());
    }

    /** The code with the permutations that the labels number. */
    public LinearCode code() {
        return new LinearCode(recipe.request(), code);
    }

    /** See {@link Decoder#notes}. */
    public List<String> notes() {
        return notes;
    }

    /**
     * Labels every permutation. The affine group is too large for that.
     *
     * @param llr [words, n]
     * @param sent the codewords, [words, n]
     * @param labels takes [words, permutations], one byte each
     */
    public void label(FloatBuffer llr, ByteBuffer sent, ByteBuffer labels) {
        require(
                !code.isAffine(),
                "the affine group is too large to label whole; give the permutations, such as those of sweep");
        run(llr, sent, null, code.permutations().count(), labels);
    }

    /** Labels the permutations with these numbers, [words, each]. */
    public void label(FloatBuffer llr, ByteBuffer sent, IntBuffer permutations, ByteBuffer labels) {
        int each = Buffers.width(permutations, Buffers.rows(llr, code.length(), "llr"), "permutations");
        require(
                each <= Trials.longestRow(code),
                "at most " + Trials.longestRow(code) + " permutations of a word can be labelled at once");
        run(llr, sent, permutations, each, labels);
    }

    private void run(FloatBuffer llr, ByteBuffer sent, @Nullable IntBuffer permutations, int each, ByteBuffer labels) {
        SoftWords words = new SoftWords(llr, code, recipe.values());
        require(
                sent.remaining() == llr.remaining(),
                "sent holds " + sent.remaining() + " values, and llr " + llr.remaining());
        Buffers.requireRoom(labels, words.count(), each, "labels");
        pool.run(words.count(), chunk(each), 60.0 * each * code.h().ones(), (first, count) -> {
            float[] values = words.llr(first, count);
            byte[] bits = Buffers.bits(sent, first, count, code.length(), "sent");
            int[] lists = permutations == null ? null : Buffers.permutations(permutations, first, count, each, code);
            return runner -> {
                byte[] found = label(runner, values, codewords.pack(bits, count, first), lists, each);
                return () -> Buffers.put(labels, first * each, found);
            };
        });
    }

    private byte[] label(Runner runner, float[] llr, PackedWords sent, int @Nullable [] lists, int each) {
        byte[] labels = new byte[sent.count() * each];
        runner.batch().inLoads(llr, sent.count(), (first, count) -> {
            runner.batch().setSent(sent.copy(first, count));
            Trials trials = lists == null
                    ? Trials.shared(Trials.range(count), count, Trials.range(each))
                    : Trials.perWord(
                            Trials.range(count),
                            count,
                            Arrays.copyOfRange(lists, first * each, (first + count) * each),
                            each);
            byte[] packed = new byte[count * trials.labelBytes()];
            runner.bp().label(trials, packed);
            for (int w = 0; w < count; w++) {
                for (int j = 0, row = w * trials.labelBytes(); j < each; j++) {
                    labels[(first + w) * each + j] = (byte) ((packed[row + (j >>> 3)] >>> (j & 7)) & 1);
                }
            }
        });
        return labels;
    }

    /** In the affine group, writes the permutations that the sweep lists for each word: [words, each]. A dataset labels these. */
    public void sweep(FloatBuffer llr, int each, IntBuffer permutations) {
        require(code.isAffine(), "only the affine group has a sweep");
        int longest = AffineSweep.longestList(code);
        require(
                each >= 1 && each <= longest,
                "the sweep lists from 1 to " + longest + " permutations of " + code.name());
        SoftWords words = new SoftWords(llr, code, recipe.values());
        Buffers.requireRoom(permutations, words.count(), each, "permutations");
        pool.run(words.count(), chunk(each), AffineSweep.work(code), (first, count) -> {
            float[] values = words.llr(first, count);
            return runner -> {
                IntBuffer lists = IntBuffer.allocate(count * each);
                runner.batch()
                        .inLoads(
                                values,
                                count,
                                (_, size) -> lists.put(
                                        runner.batch()
                                                .sweep(Trials.range(size), size, 0, each)
                                                .permutations(),
                                        0,
                                        size * each));
                return () -> Buffers.put(permutations, first * each, lists.array());
            };
        });
    }

    private int chunk(int each) {
        return Math.clamp(pairs / each, 1, CHUNK_VALUES / code.n());
    }

    /** Waits for the calls under way. Later ones throw IllegalStateException. */
    @Override
    public void close() {
        pool.close();
    }
}
