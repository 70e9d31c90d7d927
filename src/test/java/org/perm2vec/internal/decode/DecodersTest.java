package org.perm2vec.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.Engine;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.bench.TextbookBp;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.channel.ConditionedTransmitter;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.verify.Samples;

class DecodersTest {
    /** The likeliest codeword and whether it is the only one, by trying all. */
    private record Likeliest(long codeword, boolean unique) {
        static Likeliest of(Code code, float[] llr, int from) {
            long[] word = new long[1];
            long[] hard = new long[1];
            Bits.hardDecision(llr, from, code.n(), hard, 0);
            Likeliest best = null;
            double least = Double.POSITIVE_INFINITY;
            for (int message = 0; message < 1 << code.k(); message++) {
                word[0] = 0;
                code.encoder().add(0, message, word, 0);
                double cost = 0;
                for (long flips = word[0] ^ hard[0]; flips != 0; flips &= flips - 1) {
                    cost += Math.abs(llr[from + Long.numberOfTrailingZeros(flips)]);
                }
                if (cost <= least) {
                    best = new Likeliest(word[0], cost < least);
                    least = cost;
                }
            }
            return best;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bch:7,4", "bch:15,7", "bch:15,11", "bch:31,11", "rm:1,4", "rm:2,4"})
    void noCertificateIsEverWrong(String name) {
        Code code = Codes.named(name);
        int count = 3000;
        float[] llr = Fixtures.llr(code, 1, count);
        Samples.spoil(llr, count / 6, code.n(), new Random(1));
        // Whole numbers make ties.
        for (int i = count / 6 * code.n(); i < count / 3 * code.n(); i++) {
            llr[i] = Math.round(llr[i] / 2);
        }
        Certifier certifier = new Certifier(code);
        Random random = new Random(2);
        int certified = 0;
        try (Ensemble decoder =
                new Ensemble(Recipe.of(code, BpSettings.sumProduct(5), Selection.ADAPTIVE, 1), Hardware.cpu(1), 0)) {
            decoder.engine().load(llr, count);
            decoder.decode(0, 0);
            Decisions decisions = decoder.decisions();
            for (int w = 0; w < count; w++) {
                Likeliest truth = Likeliest.of(code, llr, w * code.n());
                if (decoder.certified(decisions, w)) {
                    certified++;
                    assertThat(truth).isEqualTo(new Likeliest(decisions.bits()[w], true));
                }
                long[] rival = {truth.codeword() ^ code.encoder().generator()[random.nextInt(code.k())][0]};
                assertThat(certifier.certifies(llr, w * code.n(), rival, 0)).isFalse();
            }
        }
        assertThat(certified).isGreaterThan(count / 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bch:15,7", "bch:31,11", "rm:2,4"})
    void osdOfFullOrderIsMaximumLikelihood(String name) {
        Code code = Codes.named(name);
        float[] llr = Fixtures.llr(code, -1, 500);
        OrderedStatistics osd = new OrderedStatistics(code, code.k());
        long[] out = new long[1];
        for (int from = 0; from < llr.length; from += code.n()) {
            osd.decode(llr, from, out, 0);
            assertThat(out[0]).isEqualTo(Likeliest.of(code, llr, from).codeword());
        }
    }

    @Property(tries = 60, seed = "3")
    void algebraicDecodingCorrectsUpToTErrorsAndReturnsOnlyCodewords(
            @ForAll @IntRange(max = 3) int which, @ForAll @IntRange(max = 14) int errors, @ForAll long seed) {
        Code code = Codes.named(
                List.of("bch:15,5", "bch:63,36", "bch:127,64", "bch:255,163").get(which));
        float[] llr = new float[code.n()];
        long[] sent = new long[code.stride()];
        long[] out = new long[code.stride()];
        new ConditionedTransmitter(code).transmit(Awgn.of(code, 3, seed), errors, 0, 1, sent, llr);
        boolean found = new BerlekampMassey(code.bch()).decode(llr, 0, out, 0);
        assertThat(found && Arrays.equals(out, sent))
                .isEqualTo(errors <= code.bch().t());
        assertThat(!found || new Syndromes(code.h()).isCodeword(out, 0)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"'bch:31,16', bp", "'bch:63,45', bp", "'bch:63,36', wbp", "'bch:127,64', wbp", "'rm:2,5', min-sum"})
    void adaptiveReturnsWhatAllReturns(String name, String rule) {
        Code code = Codes.named(name);
        int count = code.n() > 63 ? 150 : 700;
        float[] llr = Fixtures.llr(code, code.n() > 63 ? 4 : 3, count);
        List<DecodedWords> results = new ArrayList<>();
        for (Selection selection : List.of(Selection.ALL, Selection.ADAPTIVE)) {
            try (Ensemble decoder = new Ensemble(Fixtures.recipe(name, rule, selection, 1), Hardware.cpu(1), 0)) {
                results.add(DecodedWords.of(decoder, code, llr, count, 0, 0));
            }
        }
        assertThat(results.get(1).bits()).isEqualTo(results.get(0).bits());
        assertThat(Arrays.stream(results.get(1).runs()).sum())
                .isLessThan(Arrays.stream(results.get(0).runs()).sum() * 2 / 3);
    }

    /** The ensemble's rule, spelled out on top of the textbook decoder. */
    @Test
    void theOutputIsTheBestCodewordOrElseTheFirstCandidate() {
        Code code = Codes.named("bch:31,16");
        int count = 400;
        float[] llr = Fixtures.llr(code, 1, count);
        int[] chosen = {40, 3, 99, 120};
        TextbookBp bp = new TextbookBp(code.h());
        try (Engine engine = CpuBackend.fastest(1).open(code, BpSettings.sumProduct(5), 0)) {
            engine.load(llr, count);
            engine.attempt(Trials.shared(Trials.range(count), count, chosen));
            for (int w = 0; w < count; w++) {
                long expected = -1;
                double best = Double.NEGATIVE_INFINITY;
                for (int number : chosen) {
                    int[] p = code.permutations().get(number);
                    float[] permuted = new float[31];
                    for (int i = 0; i < 31; i++) {
                        permuted[i] = llr[w * 31 + p[i]];
                    }
                    boolean valid = bp.decode(permuted, 0, 5, true);
                    double correlation = IntStream.range(0, 31)
                            .mapToDouble(i -> bp.bit(i) ? -permuted[i] : permuted[i])
                            .sum();
                    if (expected < 0 || (valid && correlation > best)) {
                        expected = IntStream.range(0, 31)
                                .mapToLong(i -> bp.bit(i) ? 1L << p[i] : 0)
                                .sum();
                        best = valid ? correlation : best;
                    }
                }
                assertThat(engine.decisions().bits()[w]).as("word %d", w).isEqualTo(expected);
            }
        }
    }

    @Test
    void randomSelectionDrawsDistinctPermutationsEvenly() {
        int[] seen = new int[21];
        try (Engine engine = CpuBackend.reference().open(Codes.named("bch:7,4"), BpSettings.sumProduct(1), 0)) {
            engine.load(new float[7 * 4000], 4000);
            Trials trials =
                    new RandomSelector(21, 6).plan(0, new Selector.Batch(engine, 9, 0), Trials.range(4000), 4000);
            for (int row = 0; row < 4000; row++) {
                assertThat(Arrays.copyOfRange(trials.permutations(), 6 * row, 6 * row + 6))
                        .doesNotHaveDuplicates();
                seen[trials.permutation(row, 5)]++;
            }
        }
        assertThat(Arrays.stream(seen)).allMatch(count -> Math.abs(count - 4000 / 21.0) < 60);
    }
}
