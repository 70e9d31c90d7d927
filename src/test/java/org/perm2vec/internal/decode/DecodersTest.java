package org.perm2vec.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.bench.TextbookBp;
import org.perm2vec.internal.channel.ConditionedTransmitter;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Bch;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.verify.Samples;

class DecodersTest {
    /** The likeliest codeword and whether it is the only one, by trying all. */
    private record Likeliest(long codeword, boolean unique) {
        static Likeliest of(Code code, float[] llr, int from) {
            BitVector word = new BitVector(code.motherLength());
            BitVector hard = new BitVector(code.motherLength());
            hard.setHardDecision(llr, from, code.motherLength());
            Likeliest best = null;
            double least = Double.POSITIVE_INFINITY;
            for (int message = 0; message < 1 << code.motherDimension(); message++) {
                word.clear();
                code.encoder().add(0, message, word);
                double discrepancy = 0;
                for (long flips = word.block(0) ^ hard.block(0); flips != 0; flips &= flips - 1) {
                    discrepancy += Math.abs(llr[from + Long.numberOfTrailingZeros(flips)]);
                }
                if (discrepancy <= least) {
                    best = new Likeliest(word.block(0), discrepancy < least);
                    least = discrepancy;
                }
            }
            return best;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bch:7,4", "bch:15,7", "bch:15,11", "bch:31,11", "ebch:16,7", "rm:1,4", "rm:2,4"})
    void noCertificateIsEverWrong(String name) {
        Code code = Codes.named(name);
        int count = 3000;
        float[] llr = Fixtures.llr(code, 1, count);
        Samples.spoil(llr, count / 6, code.motherLength(), new Random(1));
        // Whole numbers make ties.
        for (int i = count / 6 * code.motherLength(); i < count / 3 * code.motherLength(); i++) {
            llr[i] = Math.round(llr[i] / 2);
        }
        Certifier certifier = new Certifier(code, Kernels.fastest());
        Random random = new Random(2);
        int certified = 0;
        DecoderSpec spec = Fixtures.spec(name, "bp", "adaptive", 1);
        try (Worker worker = Worker.open(Hardware.cpu(1), spec.code(), 0)) {
            Receiver decoder = Receiver.on(worker, spec);
            decoder.batch().load(llr, count);
            decoder.decode(0, 0);
            Decisions decisions = decoder.batch().decisions();
            for (int w = 0; w < count; w++) {
                Likeliest truth = Likeliest.of(code, llr, w * code.motherLength());
                if (decoder.words().certified(w)) {
                    certified++;
                    assertThat(truth).isEqualTo(new Likeliest(decisions.bits().blocks()[w], true));
                }
                BitVector rival = new BitVector(code.motherLength());
                rival.setBlock(0, truth.codeword());
                rival.add(code.encoder().generator().word(random.nextInt(code.motherDimension())));
                assertThat(certifier.certifies(llr, w * code.motherLength(), rival))
                        .isFalse();
            }
        }
        assertThat(certified).isGreaterThan(count / 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bch:15,7", "bch:31,11", "rm:2,4"})
    void osdOfFullOrderIsMaximumLikelihood(String name) {
        Code code = Codes.named(name);
        float[] llr = Fixtures.llr(code, -1, 500);
        OrderedStatistics osd = new OrderedStatistics(Kernels.fastest().elimination(code), code.motherDimension());
        BitVector flips = new BitVector(code.motherLength());
        BitVector hard = new BitVector(code.motherLength());
        for (int from = 0; from < llr.length; from += code.motherLength()) {
            osd.decode(llr, from, flips);
            hard.setHardDecision(llr, from, code.motherLength());
            assertThat(hard.block(0) ^ flips.block(0))
                    .isEqualTo(Likeliest.of(code, llr, from).codeword());
        }
    }

    @Property(tries = 60, seed = "3")
    void algebraicDecodingCorrectsUpToTErrorsAndReturnsOnlyCodewords(
            @ForAll @IntRange(max = 3) int which, @ForAll @IntRange(max = 14) int errors, @ForAll long seed) {
        Code code = Codes.named(
                List.of("bch:15,5", "bch:63,36", "bch:127,64", "bch:255,163").get(which));
        float[] llr = new float[code.motherLength()];
        PackedWords sent = PackedWords.zeros(1, code.motherLength());
        BitVector flips = new BitVector(code.motherLength());
        BitVector out = new BitVector(code.motherLength());
        new ConditionedTransmitter(code, Kernels.fastest().transmitter(code))
                .transmit(WordStream.of(code, 3, seed), errors, 0, 1, sent, llr);
        boolean found = new Algebraic(code, (Bch) code.structure()).decode(llr, 0, flips);
        out.setHardDecision(llr, 0, code.motherLength());
        out.add(flips);
        assertThat(found && out.sameBits(sent.word(0))).isEqualTo(errors <= ((Bch) code.structure()).t());
        assertThat(!found || new Syndromes(code.h()).isCodeword(out)).isTrue();
    }

    @Property(tries = 200, seed = "4")
    void algebraicDecodingCorrectsErasuresToo(@ForAll @IntRange(max = 4) int which, @ForAll long seed) {
        Code code = Codes.named(List.of("bch:15,7", "ebch:16,5", "bch:63,36", "ebch:64,45", "bch:100,65")
                .get(which));
        Random random = new Random(seed);
        int errors = random.nextInt((code.distance() + 1) / 2);
        float[] llr = new float[code.motherLength()];
        PackedWords sent = PackedWords.zeros(1, code.motherLength());
        Kernels.fastest().transmitter(code).transmit(WordStream.of(code, 30, seed), 0, 1, sent, llr);
        int[] spoilt = random.ints(0, code.transmittedLength())
                .distinct()
                .limit(code.distance() - 1L - errors)
                .toArray();
        for (int i = 0; i < spoilt.length; i++) {
            llr[code.layout().sent()[spoilt[i]]] *= i < errors ? -1 : 0;
        }
        BitVector flips = new BitVector(code.motherLength());
        assertThat(new Algebraic(code, code.bch().orElseThrow()).decode(llr, 0, flips))
                .isTrue();
        BitVector out = new BitVector(code.motherLength());
        out.setHardDecision(llr, 0, code.motherLength());
        out.add(flips);
        assertThat(out.ones()).isEqualTo(sent.word(0).ones());
    }

    @ParameterizedTest
    @CsvSource({"'bch:31,16', bp", "'bch:63,45', bp", "'bch:63,36', wbp", "'bch:127,64', wbp", "'rm:2,5', min-sum"})
    void adaptiveReturnsWhatAllReturns(String name, String rule) {
        Code code = Codes.named(name);
        int count = code.motherLength() > 63 ? 150 : 700;
        float[] llr = Fixtures.llr(code, code.motherLength() > 63 ? 4 : 3, count);
        List<DecodedWords> results = new ArrayList<>();
        for (String selection : List.of("all", "adaptive")) {
            DecoderSpec spec = Fixtures.spec(name, rule, selection, 1);
            try (Worker worker = Worker.open(Hardware.cpu(1), spec.code(), 0)) {
                Receiver decoder = Receiver.on(worker, spec);
                results.add(DecodedWords.of(decoder, llr, count, 0, 0, true));
            }
        }
        assertThat(results.get(1).bits()).isEqualTo(results.get(0).bits());
        assertThat(Arrays.stream(results.get(1).runs()).sum())
                .isLessThan(Arrays.stream(results.get(0).runs()).sum() * 2 / 3);
    }

    @Test
    void theAlgebraicDecoderOfAnExtendedCodeSetsTheParityBit() {
        float[] llr = new float[2 * 32];
        Arrays.fill(llr, 2);
        IntStream.of(0, 7, 19, 31, 32 + 4).forEach(i -> llr[i] = -2);
        DecoderSpec spec = Fixtures.spec("ebch:32,16", "algebraic", "none", 1);
        try (Worker worker = Worker.open(Hardware.cpu(1), spec.code(), 0)) {
            Receiver receiver = Receiver.on(worker, spec);
            assertThat(DecodedWords.of(receiver, llr, 2, 0, 0, true).bits()).isEqualTo(new byte[64]);
        }
    }

    /** A second decoder only ever offers likelier codewords, so either order ends on the likelier of the two answers. */
    @ParameterizedTest
    @CsvSource({"algebraic, bp", "osd:0, min-sum", "algebraic, osd:0"})
    void anyTwoDecodersJoinInEitherOrder(String one, String other) {
        String line =
                "simulate --code bch:31,16 --ebn0 2 --errors 1M --max-words 3000 --select none --json --decoder {}";
        ToIntFunction<Cli> errors =
                run -> run.json().path("points").path(0).path("word_errors").asInt();
        assertThat(errors.applyAsInt(Cli.run(line + " --post {}", one, other)))
                .isEqualTo(errors.applyAsInt(Cli.run(line + " --post {}", other, one)))
                .isLessThan(errors.applyAsInt(Cli.run(line, one)))
                .isLessThan(errors.applyAsInt(Cli.run(line, other)));
    }

    /** The ensemble's rule, spelled out on top of the textbook decoder. */
    @Test
    void theOutputIsTheBestCodewordOrElseTheFirstCandidate() {
        Code code = Codes.named("bch:31,16");
        int count = 400;
        float[] llr = Fixtures.llr(code, 1, count);
        int[] chosen = {40, 3, 99, 120};
        TextbookBp bp = new TextbookBp(code.h());
        try (Batch batch = CpuBackend.fastest(1).open(code, 0)) {
            batch.load(llr, count);
            batch.bp(BpSettings.sumProduct(code.h(), 5)).attempt(Trials.shared(Trials.range(count), count, chosen));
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
                assertThat(batch.decisions().bits().blocks()[w])
                        .as("word %d", w)
                        .isEqualTo(expected);
            }
        }
    }

    @Test
    void randomSelectionDrawsDistinctPermutationsEvenly() {
        int[] seen = new int[21];
        Code code = Codes.named("bch:7,4");
        try (Worker worker = Worker.open(Hardware.cpu(1), code, 0)) {
            Batch batch = worker.batch();
            float[] llr = new float[7 * 4000];
            IntStream.range(0, 4000).forEach(w -> llr[7 * w] = -1);
            batch.load(llr, 4000);
            Trials trials = batch.random(Trials.range(4000), 4000, 6, 9, 0);
            for (int row = 0; row < 4000; row++) {
                assertThat(Arrays.copyOfRange(trials.permutations(), 6 * row, 6 * row + 6))
                        .doesNotHaveDuplicates();
                seen[trials.permutation(row, 5)]++;
            }
        }
        assertThat(Arrays.stream(seen)).allMatch(count -> Math.abs(count - 4000 / 21.0) < 60);
    }
}
