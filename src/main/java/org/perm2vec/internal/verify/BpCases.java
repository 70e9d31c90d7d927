package org.perm2vec.internal.verify;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.ChannelModel;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/** Noise, decisions, iteration counts, error counts and labels, all of which must be bit-identical. The seed chooses the words and the trials. */
public record BpCases(long seed) {
    /** Outputs are longer than needed and filled with this, which shows a stray write. */
    private static final byte SENTINEL = 0x5a;

    /** Every rule on one code. */
    public List<Case<Backend>> on(Code code) {
        List<Case<Backend>> cases = new ArrayList<>();
        for (BpSettings.Rule rule : BpSettings.Rule.values()) {
            BpSettings settings = Samples.settings(rule, code, 5);
            cases.add(new Case<>(
                    code.name() + " " + Names.of(rule), backend -> compare(backend, code, settings, 1, 37, 130)));
        }
        if (code.permutations().listLength(null) > 0) {
            cases.add(PreselectionCase.on(code, seed));
        }
        return cases;
    }

    public List<Case<Backend>> all() {
        List<Case<Backend>> cases = new ArrayList<>();
        for (BpSettings.Rule rule : BpSettings.Rule.values()) {
            cases.add(of("bch:31,16", rule, 5, 1, 15, 17, 131));
            cases.add(of("bch:63,36", rule, 5, 33, 61));
            cases.add(of("bch:255,163", rule, 4, 9));
            cases.add(of("irregular", rule, 12, 3, 57));
        }
        cases.add(of("bch:7,4", BpSettings.Rule.BP, 1, 2, 300));
        cases.add(of("bch:63,45", BpSettings.Rule.BP, 5, 16, 65));
        cases.add(of("bch:127,64", BpSettings.Rule.BP, 5, 19));
        cases.add(of("irregular 50", BpSettings.Rule.BP, 12, 3, 57));
        cases.add(of("one row", BpSettings.Rule.BP, 2, 2, 35));
        cases.add(of("wide row", BpSettings.Rule.BP, 5, 1, 35));
        cases.add(of("rm:2,6", BpSettings.Rule.BP, 8, 31));
        cases.add(of("bch:31,16 affine", BpSettings.Rule.BP, 5, 17, 40));
        cases.add(of("bch:63,45 affine", BpSettings.Rule.BP, 5, 21));
        cases.add(of("bch:50,32 affine", BpSettings.Rule.BP, 5, 19));
        cases.add(of("punctured", BpSettings.Rule.BP, 5, 19));
        cases.add(of("ebch:128,64", BpSettings.Rule.MIN_SUM, 5, 7));
        Stream.of("bch:7,4 affine", "ebch:16,7", "bch:63,36 affine", "bch:127,64 affine", "ebch:128,50", "ebch:128,22")
                .forEach(name -> cases.add(PreselectionCase.on(Samples.code(name), seed)));
        Stream.of("rayleigh", "bsc")
                .forEach(channel -> cases.add(
                        new Case<>("the " + channel + " channel", backend -> compareChannel(backend, channel))));
        // Too large for a GPU's shared memory.
        cases.add(of("bch:511,421", BpSettings.Rule.BP, 3, 5));
        Code plain = Samples.code("bch:63,45");
        BpSettings full = Samples.settings(BpSettings.Rule.BP, plain, 5).withoutEarlyStop();
        cases.add(new Case<>("bch:63,45 bp without early stop", backend -> compare(backend, plain, full, 37)));
        return cases;
    }

    private Case<Backend> of(String name, BpSettings.Rule rule, int iterations, int... sizes) {
        return new Case<>(name + " " + Names.of(rule) + ", batches of " + Arrays.toString(sizes), backend -> {
            Code code = Samples.code(name);
            compare(backend, code, Samples.settings(rule, code, iterations), sizes);
        });
    }

    private void compare(Backend backend, Code code, BpSettings settings, int... sizes) {
        int n = code.motherLength();
        // Each GPU has at least two workers, so the first half covers them all. CPU batches are all alike.
        for (int worker = 0;
                worker < (backend instanceof CpuBackend ? 1 : Math.max(1, backend.workers() / 2));
                worker++) {
            try (Batch reference = CpuBackend.reference().open(code, 0);
                    Batch batch = backend.open(code, worker)) {
                List<Subject> both = Stream.of(reference, batch)
                        .map(each -> new Subject(each, each.bp(settings)))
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
                    exercise(both, code, random);

                    compareDatasetWords(reference, batch, code, EbN0Grid.DEFAULT, Math.min(count, 24));
                    reference.transmit(stream, first, count);

                    float[] llr = Arrays.copyOf(reference.llr(), count * n);
                    PackedWords sent = reference.sent().copy(0, count);
                    Samples.spoil(llr, count, n, random);
                    for (Batch each : List.of(reference, batch)) {
                        each.load(llr, count);
                        each.setSent(sent);
                    }
                    exercise(both, code, random);
                }
            }
        }
    }

    private void compareChannel(Backend backend, String channel) {
        Code code = Samples.code("bch:63,45");
        try (Batch reference = CpuBackend.reference().open(code, 0);
                Batch batch = backend.open(code, 0)) {
            compareDatasetWords(reference, batch, code, channel, Math.min(200, batch.capacity()));
        }
    }

    private void compareDatasetWords(Batch reference, Batch batch, Code code, String channel, int count) {
        List<WordStream> streams = new EbN0Grid(channel, List.of(1.0, 5.0, 3.0)).streams(code, seed);
        reference.interleave(streams, 5, count, true);
        batch.interleave(streams, 5, count, true);
        int n = code.motherLength();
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

    private record Subject(Batch batch, PathRunner bp) {}

    private static int mismatch(PackedWords expected, PackedWords found, int count) {
        return Arrays.mismatch(
                expected.copy(0, count).blocks(), found.copy(0, count).blocks());
    }

    private static void exercise(List<Subject> both, Code code, Random random) {
        Batch reference = both.getFirst().batch();
        Batch batch = both.getLast().batch();
        int count = reference.count();
        int group = code.permutations().count();
        int[] noisy = new int[count];
        int unsolved = reference.unsolved(noisy);
        Trials identity = Trials.shared(Trials.range(count), count, new int[] {0});
        Trials many = Trials.shared(
                new int[] {count - 1}, 1, Trials.range(Math.min(group, code.motherLength() < 200 ? 75 : 9)));
        for (Trials trials : List.of(Samples.scattered(code, count, 3, random), identity, many)) {
            List<byte[]> labels =
                    both.stream().map(each -> labels(each.bp(), trials)).toList();
            Case.same("labels", Arrays.mismatch(labels.getFirst(), labels.getLast()));
            both.forEach(each -> each.bp().attempt(trials));
            compareDecisions(reference, batch);
            Case.same("certificates", Arrays.mismatch(verdicts(reference, trials), verdicts(batch, trials)));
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

    /** Offers these words the codewords that were sent, as a decoder on the host would offer its own. A third pass for failures. */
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

    private static void compareDecisions(Batch reference, Batch batch) {
        int count = reference.count();
        Decisions expected = reference.decisions();
        Decisions found = batch.decisions();
        Case.same("decisions", mismatch(expected.bits(), found.bits(), count));
        Case.same("iteration counts", Arrays.mismatch(expected.iterations(), 0, count, found.iterations(), 0, count));
        Case.same("codeword flags", Arrays.mismatch(expected.codeword(), 0, count, found.codeword(), 0, count));
        Case.same("error counts or unsolved words", Arrays.mismatch(counts(reference), counts(batch)));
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

    private static byte[] labels(PathRunner bp, Trials trials) {
        byte[] labels = new byte[trials.rows() * trials.labelBytes() + 8];
        Arrays.fill(labels, SENTINEL);
        bp.label(trials, labels);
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
