package org.perm2vec.internal.verify;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Support;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.ChannelModel;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.PermutationTable;

/**
 * Runs a constituent's kernel on a back end and on the scalar reference, and compares all that comes of it.
 *
 * @param isSc whether the kernel is that of successive cancellation. It runs on words that arrive as codewords too, so
 *     its agreements can be compared.
 */
record KernelComparison(long seed, Code code, Function<Batch, PathRunner> kernel, boolean isSc) {
    /** Outputs are longer than needed and filled with this, which shows a stray write. */
    private static final byte SENTINEL = 0x5a;

    /** The Eb/N0 values of a dataset. */
    static final List<Double> MIXED = List.of(1.0, 5.0, 3.0);

    void run(Backend backend, int... sizes) {
        int n = code.motherLength();
        for (int worker = 0; worker < backend.devices(); worker++) {
            try (Batch reference = CpuBackend.reference().open(code, 0);
                    Batch batch = backend.open(code, worker)) {
                List<Subject> both = Stream.of(reference, batch)
                        .map(each -> new Subject(each, kernel.apply(each)))
                        .toList();
                Random random = new Random(seed + worker);
                for (int size : sizes) {
                    int count = Math.min(size, batch.capacity());
                    // The batch straddles a carry in the word counter.
                    long first = (1L << 32) - count / 2;
                    WordStream stream = WordStream.of(code, size % 2 == 0 ? 3 : 5.5, seed + size)
                            .withZeroCodeword(size == 15);
                    // This twin has no kernel, so a GPU must get its words from the host.
                    ChannelModel twin = (noise, key, from, words, sent, llr) ->
                            stream.channel().receive(noise, key, from, words, sent, llr);
                    ChannelModel channel = size == 17 ? twin : stream.channel();
                    reference.transmit(stream, first, count);
                    batch.transmit(new WordStream(channel, 0, stream.key(), stream.zeroCodeword()), first, count);
                    Case.same("codewords", mismatch(reference.sent(), batch.sent(), count));
                    Case.same("LLRs", mismatch(reference.llr(), batch.llr(), 0, count * n));
                    exercise(both, random);
                    compareDatasetWords(
                            reference,
                            batch,
                            new EbN0Grid(EbN0Grid.DEFAULT, MIXED).streams(code, seed),
                            Math.min(count, 24));
                    reference.transmit(stream, first, count);
                    float[] llr = Arrays.copyOf(reference.llr(), count * n);
                    PackedWords sent = reference.sent().copy(0, count);
                    Samples.spoil(llr, count, n, random);
                    for (Batch each : List.of(reference, batch)) {
                        each.load(llr, count);
                        each.setSent(sent);
                    }
                    exercise(both, random);
                }
            }
        }
    }

    static void compareDatasetWords(Batch reference, Batch batch, List<WordStream> streams, int count) {
        reference.interleave(streams, 5, count, true);
        batch.interleave(streams, 5, count, true);
        int n = reference.sent().n();
        float[] last = batch.llrOf(new int[] {count - 1}, 1);
        Case.same("one word's LLRs", mismatch(reference.llr(), last, (count - 1) * n, count * n));
        FloatBuffer expected = FloatBuffer.wrap(reference.llr(), 0, count * n);
        Case.same(
                "a dataset's LLRs, read once", expected.mismatch(batch.llrView().slice(0, count * n)));
        Case.same("a dataset's codewords", mismatch(reference.sent(), batch.sent(), count));
        Case.same("a dataset's LLRs", mismatch(reference.llr(), batch.llr(), 0, count * n));
    }

    private static int mismatch(float[] expected, float[] found, int from, int to) {
        return Arrays.mismatch(expected, from, to, found, from, to);
    }

    private record Subject(Batch batch, PathRunner runner) {}

    private static int mismatch(PackedWords expected, PackedWords found, int count) {
        return Arrays.mismatch(
                expected.copy(0, count).blocks(), found.copy(0, count).blocks());
    }

    private void exercise(List<Subject> both, Random random) {
        Batch reference = both.getFirst().batch();
        Batch batch = both.getLast().batch();
        int count = reference.count();
        int group = code.permutations().count();
        int[] noisy = new int[count];
        int unsolved = reference.unsolved(noisy);
        Trials identity = Trials.shared(Trials.range(count), count, new int[] {0});
        Trials many = Trials.shared(
                new int[] {count - 1}, 1, Trials.range(Math.min(group, code.motherLength() < 200 ? 75 : 9)));
        List<Trials> all = new ArrayList<>(List.of(Samples.scattered(code, count, 3, random), identity, many));
        if (isSc) {
            // The kernels have special cases for shared permutations, and for an identity that comes first.
            all.add(
                    random.nextInt(2),
                    Trials.shared(
                            identity.words(), count, random.ints(5, 0, group).toArray()));
            all.add(count % 2 == 0 ? 0 : all.size(), identity);
        }
        for (Trials trials : all) {
            List<byte[]> labels =
                    both.stream().map(each -> labels(each.runner(), trials)).toList();
            Case.same("labels", Arrays.mismatch(labels.getFirst(), labels.getLast()));
            both.forEach(each -> each.runner().attempt(trials));
            compareDecisions(reference, batch);
            if (isSc) {
                compareSupport(reference.support(), batch.support(), count);
            }
            Case.same("certificates", Arrays.mismatch(verdicts(reference, trials), verdicts(batch, trials)));
        }
        if (isSc) {
            attemptMade(both, Samples.scattered(code, Math.min(count, 20), 1, random));
        }
        offerSent(both, code, noisy, unsolved);
        compareDecisions(reference, batch);
        int each = Math.min(group, 21);
        List<int[]> drawn = both.stream()
                .map(one -> one.batch()
                        .random(identity.words(), count, each, 7, 1L << 32)
                        .permutations())
                .toList();
        Case.same(
                "random permutations",
                Arrays.mismatch(drawn.getFirst(), 0, count * each, drawn.getLast(), 0, count * each));
    }

    /** The same trials, with their permutations in a table of their own. */
    private void attemptMade(List<Subject> both, Trials trials) {
        PermutationTable table = PermutationTable.of(
                code.motherLength(),
                IntStream.range(0, trials.rows())
                        .mapToObj(row -> code.permutations().get(trials.permutation(row, 0)))
                        .toList());
        Trials numbered = Trials.perWord(trials.words(), trials.rows(), Trials.range(trials.rows()), 1);
        both.forEach(each -> each.runner().attempt(numbered, table));
    }

    /**
     * Offers these words the codewords that were sent, as a decoder on the host would offer its own. Every third one is
     * marked as no codeword.
     */
    private static void offerSent(List<Subject> both, Code code, int[] words, int count) {
        Batch reference = both.getFirst().batch();
        PackedWords flips = PackedWords.zeros(count, code.motherLength());
        for (int row = 0; row < count; row++) {
            flips.word(row).setHardDecision(reference.llr(), words[row] * code.motherLength(), code.motherLength());
            flips.word(row).add(reference.sent().word(words[row]));
        }
        boolean[] codeword = new boolean[count];
        IntStream.range(0, count).forEach(row -> codeword[row] = row % 3 != 0);
        both.forEach(each -> each.batch().offer(words, count, flips, codeword));
    }

    static void compareDecisions(Batch reference, Batch batch) {
        int count = reference.count();
        Decisions expected = reference.decisions();
        Decisions found = batch.decisions();
        Case.same("decisions", mismatch(expected.bits(), found.bits(), count));
        Case.same("iteration counts", Arrays.mismatch(expected.iterations(), 0, count, found.iterations(), 0, count));
        Case.same("codeword flags", Arrays.mismatch(expected.codeword(), 0, count, found.codeword(), 0, count));
        Case.same("error counts or unsolved words", Arrays.mismatch(counts(reference), counts(batch)));
    }

    private static void compareSupport(Support expected, Support found, int count) {
        Case.same("agreements", Arrays.mismatch(expected.agreements(), 0, count, found.agreements(), 0, count));
        Case.same(
                "leads",
                IntStream.range(0, count)
                        .filter(w -> Float.compare(expected.lead(w), found.lead(w)) != 0)
                        .findFirst()
                        .orElse(-1));
    }

    private static byte[] verdicts(Batch batch, Trials trials) {
        byte[] verdicts = new byte[trials.rows()];
        PackedWords bits = batch.sent().copy(0, trials.rows());
        batch.certify(trials.words(), trials.rows(), verdicts, bits);
        ByteBuffer both =
                ByteBuffer.allocate(verdicts.length + 8 * bits.blocks().length).put(verdicts);
        both.asLongBuffer().put(bits.blocks());
        return both.array();
    }

    private static byte[] labels(PathRunner runner, Trials trials) {
        byte[] labels = new byte[trials.rows() * trials.labelBytes() + 8];
        Arrays.fill(labels, SENTINEL);
        runner.label(trials, labels);
        return labels;
    }

    private static int[] counts(Batch batch) {
        int[][] counts = new int[3][batch.count() + 8];
        Arrays.stream(counts).forEach(array -> Arrays.fill(array, SENTINEL));
        batch.countErrors(counts[0], counts[1]);
        batch.unsolved(counts[2]);
        return Arrays.stream(counts).flatMapToInt(Arrays::stream).toArray();
    }
}
