package org.perm2vec.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.backend.cpu.GaussianElimination;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Matrices;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.verify.Samples;

class NearMlTest {
    private static final List<String> CHANNELS = List.of("awgn", "rayleigh", "bsc", "erasures");

    private static double discrepancy(WordDecoder decoder, Code code, float[] llr, int word) {
        BitVector flips = new BitVector(code.motherLength());
        BitVector decision = new BitVector(code.motherLength());
        assertThat(decoder.decode(llr, word * code.motherLength(), flips)).isTrue();
        decision.setHardDecision(llr, word * code.motherLength(), code.motherLength());
        decision.add(flips);
        assertThat(new Syndromes(code.h()).isCodeword(decision)).isTrue();
        return flips.discrepancy(llr, word * code.motherLength());
    }

    /** The least discrepancy of all codewords. */
    private static double exhaustive(Code code, float[] llr, int word) {
        BitVector flips = new BitVector(code.motherLength());
        flips.setHardDecision(llr, word * code.motherLength(), code.motherLength());
        double least = flips.discrepancy(llr, word * code.motherLength());
        for (int gray = 1; gray < 1 << code.dimension(); gray++) {
            flips.add(code.layout().encoder().generator().word(Integer.numberOfTrailingZeros(gray)));
            least = Math.min(least, flips.discrepancy(llr, word * code.motherLength()));
        }
        return least;
    }

    private static NearMl decoder(Code code) {
        return new NearMl(code, Kernels.fastest(), LowWeightCodewords.of(code));
    }

    /** The last four have more than 64 checks. */
    @ParameterizedTest
    @CsvSource({
        "'bch:7,1', 300",
        "'bch:15,11', 300",
        "golay:24, 300",
        "'bch:63,10', 300",
        "'rm:1,7', 300",
        "'bch:127,15', 40",
        "'bch:255,13', 60",
        "'bch:235,9', 60"
    })
    void itFindsWhatExhaustiveSearchFinds(String name, int words) {
        Code code = Codes.named(name);
        float[] llr = Fixtures.llr(code, 0, words);
        NearMl decoder = decoder(code);
        long missed = IntStream.range(0, words)
                .filter(w -> discrepancy(decoder, code, llr, w) > exhaustive(code, llr, w))
                .count();
        assertThat(missed).isZero();
    }

    /** Words of a channel; on "erasures", whole numbers that tie often and are often zero, and now and then infinite. */
    private static float[] words(Code code, String channel, double db, int count, long seed) {
        float[] llr = new float[count * code.motherLength()];
        WordStream stream = new EbN0Grid(channel.equals("erasures") ? "awgn" : channel, List.of(db))
                .streams(code, seed)
                .getFirst();
        Kernels.fastest()
                .transmitter(code)
                .transmit(stream, 0, count, PackedWords.zeros(count, code.motherLength()), llr);
        for (int i = 0; channel.equals("erasures") && i < llr.length; i++) {
            llr[i] = i % 97 == 0 && Math.abs(llr[i]) > 2
                    ? llr[i] * Float.POSITIVE_INFINITY
                    : (float) Math.rint(llr[i] / 2);
        }
        return llr;
    }

    /** Each of the {@code distinct} random columns of G comes several times, which gives it many low-weight codewords. */
    private static Code randomCode(int n, int k, int distinct, Random random) {
        BitVector[] rows = PackedWords.zeros(k, n).words();
        for (int column = 0; column < distinct; column++) {
            for (int row = 0; row < k; row++) {
                boolean one = column < k ? row == column : random.nextBoolean();
                for (int copy = column; one && copy < n; copy += distinct) {
                    rows[row].flip(copy);
                }
            }
        }
        return Codes.of("random", Matrices.dual(ParityCheck.ofPacked(n, rows)), null);
    }

    @ParameterizedTest
    @CsvSource({
        "256, 9, 32, 150",
        "250, 13, 50, 60",
        "256, 20, 64, 3",
        "100, 18, 100, 5",
        "40, 17, 40, 12",
        "24, 20, 24, 4",
        "18, 14, 18, 60"
    })
    @Slow
    void itIsExactOnRandomCodesOfASmallDimension(int n, int k, int distinct, int count) {
        Code code = randomCode(n, k, distinct, new Random(n + k));
        NearMl decoder = decoder(code);
        for (String channel : CHANNELS) {
            float[] llr = words(code, channel, 1, count, k);
            for (int w = 0; w < count; w++) {
                assertThat(discrepancy(decoder, code, llr, w))
                        .as("word %d on %s", w, channel)
                        .isCloseTo(exhaustive(code, llr, w), withinPercentage(1e-3));
                assertThat(decoder.ranOutOfBudget()).isFalse();
            }
        }
    }

    /** The least discrepancy of all codewords again, by the least discrepancy of each syndrome as the columns come in. */
    private static double bySyndromes(Code code, float[] llr, int word) {
        ParityCheck columns = code.h().transpose();
        double[] least = new double[1 << code.h().rows()];
        Arrays.fill(least, 1, least.length, Double.POSITIVE_INFINITY);
        int syndrome = 0;
        for (int v = 0; v < code.motherLength(); v++) {
            int column = Arrays.stream(columns.row(v)).map(row -> 1 << row).sum();
            float value = llr[word * code.motherLength() + v];
            double[] before = least.clone();
            Arrays.setAll(least, s -> Math.min(before[s], before[s ^ column] + Math.abs(value)));
            syndrome ^= value < 0 ? column : 0;
        }
        return least[syndrome];
    }

    @ParameterizedTest
    @CsvSource({"40, 30", "72, 60", "140, 130"})
    void itFindsTheLikeliestWordOfRandomCodesOfAHighRate(int n, int k) {
        Code code = randomCode(n, k, n, new Random(n));
        NearMl decoder = decoder(code);
        for (String channel : CHANNELS) {
            float[] llr = words(code, channel, 3, 40, k);
            for (int w = 0; w < 40; w++) {
                assertThat(discrepancy(decoder, code, llr, w))
                        .as("word %d on %s", w, channel)
                        .isCloseTo(bySyndromes(code, llr, w), withinPercentage(1e-3));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"'bch:127,64', 5.5", "'ebch:128,43', 6", "'bch:200,76', 6.5"})
    void itIsNeverLessLikelyThanTheAlgebraicDecoder(String name, double db) {
        Code code = Codes.named(name);
        NearMl decoder = decoder(code);
        Algebraic algebraic = new Algebraic(code, code.bch().orElseThrow());
        int count = 150;
        float[] llr = words(code, "bsc", db, count, 1);
        BitVector flips = new BitVector(code.motherLength());
        int compared = 0;
        for (int w = 0; w < count; w++) {
            // Every other word has an erasure.
            llr[w * code.motherLength() + code.layout().sent()[w % 50]] *= w % 2;
            if (algebraic.decode(llr, w * code.motherLength(), flips)) {
                compared++;
                assertThat(discrepancy(decoder, code, llr, w))
                        .isLessThanOrEqualTo(flips.discrepancy(llr, w * code.motherLength()));
            }
        }
        assertThat(compared).isGreaterThan(count / 2);
    }

    /** Each round must reach at least the patterns of basis bits that leave its band clear, so plant those. */
    @Property(tries = 24, seed = "1")
    void eachRoundOfMatchingReachesItsOrder(
            @ForAll @IntRange(max = 2) int round, @ForAll boolean manyChecks, @ForAll long seed) {
        Code code = Codes.named(manyChecks ? "bch:127,43" : "bch:63,24");
        Random random = new Random(seed);
        float[] llr = new float[code.motherLength()];
        IntStream.range(0, llr.length)
                .forEach(i -> llr[i] = 1 + random.nextFloat() + (i < code.motherDimension() ? 1 : 0));
        random.ints(0, code.motherDimension())
                .distinct()
                .limit(BoxAndMatch.order(round))
                .forEach(i -> llr[i] = -llr[i]);
        BitVector planted = new BitVector(code.motherLength());
        planted.setHardDecision(llr, 0, code.motherLength());
        GaussianElimination word = Kernels.fastest().elimination(code);
        word.reduce(llr, 0);
        BitVector flips = new BitVector(code.motherLength());
        float discrepancy = new BoxAndMatch(word).run(round, 1e9f, flips);
        assertThat(discrepancy)
                .isLessThanOrEqualTo(planted.discrepancy(llr, 0) * 1.0001f)
                .isCloseTo(flips.discrepancy(llr, 0), withinPercentage(0.01));
        flips.add(planted);
        assertThat(new Syndromes(code.h()).isCodeword(flips)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(floats = {1e-6f, 0.05f, 0.3f, 3, 40, 1e9f})
    void aWrongScaleCostsNoErrors(float scale) {
        Code code = Codes.named("bch:127,64");
        int words = 400;
        float[] llr = Fixtures.llr(code, 2, words);
        float[] scaled = new float[llr.length];
        IntStream.range(0, llr.length).forEach(i -> scaled[i] = scale * llr[i]);
        NearMl decoder = decoder(code);
        assertThat(IntStream.range(0, words)
                        .filter(w -> discrepancy(decoder, code, scaled, w)
                                > 1.0001 * scale * discrepancy(decoder, code, llr, w))
                        .count())
                .isZero();
    }

    /** RM(3,7) has 94,488 words of its least weight, 16. */
    @Test
    void lowWeightCodewordsAreCounted() {
        assertThat(LowWeightCodewords.of(Codes.named("rm:3,7")).density()[16] * LowWeightCodewords.binomial(128, 16))
                .isCloseTo(94_488, withinPercentage(40));
        assertThat(LowWeightCodewords.of(Codes.named("bch:127,64")).heaviest()).isZero();
    }

    @Test
    void extremeValuesGiveCodewords() {
        Code code = Codes.named("bch:63,36");
        float[] llr = Fixtures.llr(code, 2, 80);
        Samples.spoil(llr, 80, code.motherLength(), new Random(1));
        NearMl decoder = decoder(code);
        assertThat(IntStream.range(0, 80).mapToDouble(w -> discrepancy(decoder, code, llr, w)))
                .noneMatch(discrepancy -> discrepancy.isNaN());
    }

    @ParameterizedTest
    @ValueSource(strings = {"bch:7,4", "bch:63,45", "rm:3,7", "bch:255,91", "bch:1023,973"})
    void theVectorReductionIsTheScalarOne(String name) {
        Code code = Codes.named(name);
        float[] llr = Fixtures.llr(code, 2, 40);
        Samples.spoil(llr, 20, code.motherLength(), new Random(1));
        List<GaussianElimination> both =
                List.of(Kernels.SCALAR.elimination(code), Kernels.fastest().elimination(code));
        for (int w = 0; w < 40; w++) {
            int from = w * code.motherLength();
            assertThat(both.stream()
                            .map(word -> {
                                word.reduce(llr, from);
                                return Arrays.deepToString(new Object[] {
                                    word.order,
                                    word.basis,
                                    word.rows,
                                    Arrays.stream(word.columns)
                                            .map(plane -> IntStream.concat(
                                                            Arrays.stream(word.basis), IntStream.of(word.n))
                                                    .mapToLong(i -> plane[i])
                                                    .toArray())
                                            .toArray()
                                });
                            })
                            .distinct())
                    .hasSize(1);
        }
    }

    @Test
    void aDatasetHoldsItsDecisions(@TempDir Path folder) throws IOException {
        Path data = folder.resolve("d");
        String make = "dataset --code ebch:32,16 --bit-order msb-first --labels ml --ebn0 1 --words 300 --out {}";
        Cli.run(make, data).ok();
        Cli.run(
                        "decode --code ebch:32,16 --bit-order msb-first --decoder osd:6 --in {} --out {}",
                        data.resolve("llr-00000.npy"),
                        folder.resolve("o.npy"))
                .ok();
        assertThat(Fixtures.floats(data.resolve("ml-00000.npy")))
                .isEqualTo(Fixtures.floats(folder.resolve("o.npy")))
                .isNotEqualTo(Fixtures.floats(data.resolve("codewords-00000.npy")));
        Cli.run("dataset --check {}", data).ok();
        Cli.run(make + " --iterations 3", data).refused("no effect");
        Cli.run("train --model compact --data {} --out {}", data, folder.resolve("m"))
                .refused("near-ML decisions");
        Cli.run("simulate --code bch:511,421 --post near-ml").refused("256");
    }
}
