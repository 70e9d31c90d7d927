package org.perm2vec.internal.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.io.Models;

/** The channels beside AWGN. */
class FadingTest {
    private static final Code CODE = Codes.named("bch:63,45");

    private static double rawBer(String channel, double db) {
        double snr = 45.0 / 63 * Math.pow(10, db / 10);
        return channel.equals("bsc") ? Erf.erfc(Math.sqrt(snr)) / 2 : (1 - Math.sqrt(snr / (1 + snr))) / 2;
    }

    private static float[] draw(String channel, double db, PackedWords sent) {
        float[] llr = new float[sent.count() * 63];
        Kernels.fastest()
                .transmitter(CODE)
                .transmit(new EbN0Grid(channel, List.of(db)).streams(CODE, 1).getFirst(), 0, sent.count(), sent, llr);
        return llr;
    }

    @ParameterizedTest
    @CsvSource({"rayleigh, 0", "rayleigh, 15", "bsc, 0", "bsc, 6"})
    void theRawBerIsTheClosedFormAndTheLlrsAreTrue(String channel, double db) {
        PackedWords sent = PackedWords.zeros(20_000, 63);
        float[] llr = draw(channel, db, sent);
        double wrong = (double) IntStream.range(0, llr.length)
                .filter(i -> llr[i] < 0 != sent.word(i / 63).get(i % 63))
                .count();
        double expected = rawBer(channel, db) * llr.length;
        assertThat(wrong).isCloseTo(expected, within(4 * Math.sqrt(expected)));
        assertThat(IntStream.range(0, llr.length)
                        .mapToDouble(i -> 1 / (1 + Math.exp(Math.abs(llr[i]))))
                        .sum())
                .isCloseTo(expected, withinPercentage(2));
    }

    @Test
    void theBinaryChannelSlicesAwgn() {
        PackedWords sent = PackedWords.zeros(50, 63);
        float[] soft = draw("awgn", 1, sent);
        float[] hard = draw("bsc", 1, sent);
        assertThat(IntStream.range(0, soft.length)).allMatch(i -> hard[i] == Math.copySign(hard[0], soft[i]));
    }

    @ParameterizedTest
    @CsvSource({"rayleigh, 7", "bsc, 4"})
    @Slow
    void stratifiedSamplingAgreesWithPlain(String channel, double db) {
        String line =
                "simulate --code bch:31,16 --decoder osd:1 --errors 8000 --json --channel {} --ebn0 {} --sampling {}";
        ToDoubleFunction<String> fer = sampling -> Cli.run(line, channel, db, sampling)
                .json()
                .path("points")
                .path(0)
                .path("fer")
                .asDouble();
        assertThat(fer.applyAsDouble("stratified")).isCloseTo(fer.applyAsDouble("plain"), withinPercentage(10));
    }

    @Test
    void datasetsAndModelsKnowTheirChannel(@TempDir Path folder) throws IOException {
        Cli.run("dataset --code bch:15,7 --channel rayleigh --words 500 --out {}", folder.resolve("d"))
                .ok();
        Cli.run("dataset --code bch:15,7 --words 500 --out {}", folder.resolve("d"))
                .refused("channel");
        String train = "train --model compact --samples 640 --listwise 0 --batch 64 --hidden 4 --json --out {} ";
        for (String source : List.of("--data " + folder.resolve("d"), "--code bch:15,7 --channel rayleigh")) {
            // On AWGN the baseline is below 0.01.
            assertThat(Cli.run(train + source, folder.resolve("m"))
                            .json()
                            .path("baseline_ber")
                            .asDouble())
                    .isGreaterThan(0.03);
            assertThat(Models.read(folder.resolve("m")).text("words")).contains("rayleigh");
        }
    }
}
