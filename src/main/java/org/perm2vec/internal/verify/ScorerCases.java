package org.perm2vec.internal.verify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankNetwork;

/**
 * The cases for scorers. Scores must agree as {@link ScorerBackend#isExact} says, and rankings must follow the scorer's
 * own scores. The words come from {@code holder}, so that a GPU scorer also meets words that are already on its device.
 */
public record ScorerCases(Backend holder, long seed) {
    private static final float SENTINEL = 12_345;
    /** A layer that is wider than this leaves room for only the smallest tile on a GPU. */
    private static final int WIDE = 512;

    /** Every kind of network on one code. */
    public List<Case<ScorerBackend>> on(Code code) {
        List<Case<ScorerBackend>> cases =
                new ArrayList<>(List.of(random(code, 0, List.of(33, 6), 9), random(code, 0, List.of(), 9)));
        if (ModelKind.GPS.canRank(code.permutations())) {
            cases.addFirst(random(code, 7, List.of(13, 5), 1, 9));
        }
        return cases;
    }

    public List<Case<ScorerBackend>> all() {
        Code bundled = Samples.code("bch:31,16");
        Model trained = Models.bundled(bundled, ModelKind.GPS, "bp").orElseThrow();
        return List.of(
                of(bundled, "bundled gps", () -> trained.ranker(bundled).network(), 3),
                random(Samples.code("bch:63,45"), 7, List.of(13, 5), 1, 9),
                random(Samples.code("bch:15,7"), 0, List.of(33, 6), 1, 67, 130),
                random(Samples.code("bch:15,7"), 0, List.of(WIDE + 1, 3), 3),
                random(Samples.code("bch:31,16"), 0, List.of(), 2, 71),
                random(Samples.code("bch:127,64"), 0, List.of(16), 5),
                random(Samples.code("bch:63,45 affine"), 0, List.of(), 3),
                random(Samples.code("bch:63,45 affine"), 0, List.of(128, 64), 3),
                random(Samples.code("ebch:32,16"), 0, List.of(17, 4), 2, 9),
                random(Samples.code("irregular"), 0, List.of(), 21),
                random(Samples.code("irregular"), 0, List.of(9), 21));
    }

    private Case<ScorerBackend> random(Code code, int width, List<Integer> hidden, int... sizes) {
        String kind = width > 0
                ? "gps of odd sizes"
                : hidden.isEmpty() ? "linear" : hidden.getFirst() > WIDE ? "wide compact" : "compact";
        return of(
                code,
                code.permutations().name().map(group -> group + " " + kind).orElse(kind),
                () -> Samples.network(code, width, hidden),
                sizes);
    }

    private Case<ScorerBackend> of(Code code, String kind, Supplier<RankNetwork> networks, int... sizes) {
        return new Case<>(code.name() + " " + kind + ", batches of " + Arrays.toString(sizes), scorers -> {
            RankNetwork network = networks.get();
            scorers.requireFit(code, network);
            float tolerance = scorers.isExact() ? 0 : Scorer.TOLERANCE;
            Random random = new Random(seed);
            // With several GPUs, the last worker's scorer lies on another one than the words.
            try (Batch words = holder.open(code, 0);
                    Scorer reference = Kernels.SCALAR.open(code, network, 0);
                    Scorer scorer = scorers.open(code, network, sizes.length > 1 ? holder.workers() - 1 : 0)) {
                for (int size : sizes) {
                    int count = Math.min(size, words.capacity());
                    words.transmit(WordStream.of(code, 3, seed + size), 0, count);
                    Trials all = words.candidates(
                            Trials.range(count),
                            count,
                            Math.min(90, code.permutations().listLength(null)));
                    compare(reference, scorer, tolerance, words, all, Math.min(5, all.each()));
                    float[] llr = words.llr().clone();
                    Samples.spoil(llr, count, code.motherLength(), random);
                    words.load(llr, count);
                    Trials scattered = Samples.scattered(code, count, 11, random);
                    compare(reference, scorer, tolerance, words, scattered, size % 2 == 0 ? 11 : 1);
                }
            }
        });
    }

    private static void compare(Scorer reference, Scorer scorer, float tolerance, Batch words, Trials trials, int top) {
        float[] scores = scores(scorer, words, trials);
        float[] expected = scores(reference, words, trials);
        for (int i = 0; i < scores.length; i++) {
            // Written so that NaN fails.
            if (!(Math.abs(scores[i] - expected[i]) <= tolerance * Math.max(1, Math.abs(expected[i])))) {
                throw new Case.Mismatch("score " + i + " is " + scores[i] + ", and the reference gives " + expected[i]);
            }
        }
        int[] best = scorer.rank(words, trials, top).permutations();
        int[] sorted = IntStream.range(0, trials.rows())
                .flatMap(row -> IntStream.range(0, trials.each())
                        .boxed()
                        .sorted(Comparator.comparingDouble(j -> 0.0 - scores[row * trials.each() + j]))
                        .limit(top)
                        .mapToInt(j -> trials.permutation(row, j)))
                .toArray();
        Case.same("rankings", Arrays.mismatch(sorted, Arrays.copyOf(best, sorted.length)));
    }

    private static float[] scores(Scorer scorer, Batch words, Trials trials) {
        float[] scores = new float[(int) trials.pairs() + 8];
        Arrays.fill(scores, SENTINEL);
        scorer.score(words, trials, scores);
        return scores;
    }
}
