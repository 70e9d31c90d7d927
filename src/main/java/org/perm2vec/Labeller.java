package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.SentWords;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.ConstituentRunner;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.option.Choices;

/**
 * Labels your own words for training. For each permutation of a word, the label says whether the decoder returns the
 * codeword that was sent.
 *
 * <p>Like a {@link Dataset}, a labeller takes the values as true LLRs. It does not rescale them for min-sum or weighted
 * BP, as a {@link Decoder} does.
 *
 * <p>Any number of threads may call it at once. Close it to release its threads and any GPU memory.
 */
public final class Labeller implements AutoCloseable {
    private static final int CHUNK_VALUES = 1 << 20;

    /** What one worker labels with. */
    private record Workspace(Batch batch, ConstituentRunner constituent) {}

    private final Pool<Workspace> pool;
    private final Code code;
    private final SentWords codewords;

    private Labeller(Configuration given) {
        pool = new Pool<>(
                given,
                Decoders::forLabels,
                (worker, spec) -> new Workspace(worker.batch(), new ConstituentRunner(spec.constituent(), worker)));
        code = pool.code;
        codewords = new SentWords(code);
    }

    /** Takes the code, the constituent's options and the hardware from a decoder's builder. */
    public static Labeller of(Decoder.Builder options) throws IOException {
        return new Labeller(options.configuration(Choices.NONE));
    }

    /** The code. The labels refer to its {@link LinearCode#permutation permutations}. */
    public LinearCode code() {
        return pool.linearCode();
    }

    /** See {@link Decoder#notes}. */
    public List<String> notes() {
        return pool.notes;
    }

    /**
     * Labels every permutation. The affine group is too large for that from length 32 on.
     *
     * @param llr [words, n]
     * @param sent the codewords, [words, n]
     * @param labels receives [words, permutations] bytes, each 1 for a success or 0 for a failure
     */
    public void label(FloatBuffer llr, ByteBuffer sent, ByteBuffer labels) {
        run(llr, sent, null, code.permutations().count(), labels);
    }

    /**
     * Labels only the permutations whose numbers are given for each word. Both {@code permutations} and {@code labels}
     * are [words, each].
     */
    public void label(FloatBuffer llr, ByteBuffer sent, IntBuffer permutations, ByteBuffer labels) {
        int each = Buffers.width(permutations, Buffers.rows(llr, code.transmittedLength(), "llr"), "permutations");
        run(llr, sent, permutations, each, labels);
    }

    private void run(FloatBuffer llr, ByteBuffer sent, @Nullable IntBuffer permutations, int each, ByteBuffer labels) {
        require(
                each <= Trials.longestRow(code),
                each + " permutations of a word are too large a list to label; give at most " + Trials.longestRow(code)
                        + ", such as those that sweep() lists in the affine group");
        SoftWords words = new SoftWords(llr, code, pool.scale);
        require(
                sent.remaining() == llr.remaining(),
                "sent holds " + sent.remaining() + " values, and llr " + llr.remaining());
        Buffers.requireRoom(labels, words.count(), each, "labels");
        pool.run(words.count(), chunk(each), each * pool.spec.constituent().work(), (first, count) -> {
            float[] values = words.llr(first, count);
            byte[] bits = Buffers.bits(sent, first, count, code.transmittedLength(), "sent");
            int[] lists = permutations == null ? null : Buffers.permutations(permutations, first, count, each, code);
            return workspace -> {
                byte[] found = label(workspace, values, codewords.pack(bits, count, first), lists, each);
                return () -> labels.slice().put(first * each, found);
            };
        });
    }

    private byte[] label(Workspace workspace, float[] llr, PackedWords sent, int @Nullable [] lists, int each) {
        byte[] labels = new byte[sent.count() * each];
        workspace.batch().inLoads(llr, sent.count(), (first, count) -> {
            workspace.batch().setSent(sent.copy(first, count));
            Trials trials = lists == null
                    ? workspace.batch().candidates(Trials.range(count), count, 0)
                    : Trials.perWord(
                            Trials.range(count),
                            count,
                            Arrays.copyOfRange(lists, first * each, (first + count) * each),
                            each);
            byte[] packed = new byte[count * trials.labelBytes()];
            workspace.constituent().label(trials, packed);
            for (int w = 0; w < count; w++) {
                for (int j = 0, row = w * trials.labelBytes(); j < each; j++) {
                    labels[(first + w) * each + j] = (byte) ((packed[row + (j >>> 3)] >>> (j & 7)) & 1);
                }
            }
        });
        return labels;
    }

    /** The usual number of permutations that {@link #sweep} lists for a word. It is 0 outside the affine group. */
    public int usualSweep() {
        return code.permutations().listLength(null);
    }

    /**
     * Lists the most promising permutations of each word, [words, each]. The affine group is too large to try whole, so
     * a cheap rule called the preselection makes this list. A dataset labels these permutations.
     */
    public void sweep(FloatBuffer llr, int each, IntBuffer permutations) {
        var _ = code.permutations().listLength(each);
        SoftWords words = new SoftWords(llr, code, pool.scale);
        Buffers.requireRoom(permutations, words.count(), each, "permutations");
        pool.run(words.count(), chunk(each), Preselection.work(code), (first, count) -> {
            float[] values = words.llr(first, count);
            return workspace -> {
                Batch batch = workspace.batch();
                int[] lists =
                        batch.listsOf(values, count, each, size -> batch.preselect(Trials.range(size), size, 0, each));
                return () -> permutations.slice().put(first * each, lists);
            };
        });
    }

    private int chunk(int each) {
        return Math.clamp(pool.hardware.backend().batchPairs() / each, 1, CHUNK_VALUES / code.motherLength());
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
