package org.perm2vec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;

/** The warning that words belong to another code. */
class ForeignWordsTest {
    private static final String WARNING = "do not fit";

    private static float[] draw(LinearCode code, String channel, double db, int words, long seed) {
        FloatBuffer llr = FloatBuffer.allocate(words * code.n());
        Channel.of(code, channel, db, seed).draw(0, ByteBuffer.allocate(words * code.n()), llr);
        return llr.array();
    }

    private static String doubts(Decoder decoder, float[] values, DoubleUnaryOperator change) {
        FloatBuffer changed = FloatBuffer.allocate(values.length);
        IntStream.range(0, values.length).forEach(i -> changed.put(i, (float) change.applyAsDouble(values[i])));
        return String.join("\n", decoder.doubts(changed));
    }

    @Test
    void theCommandGivesItsFigures(@TempDir Path folder) {
        assertThat(Cli.run(
                                "decode --code golay:24 --in src/test/resources/cases/other-golay.txt --out {}",
                                folder.resolve("o.txt"))
                        .ok()
                        .err())
                .contains("warning: the words do not fit golay:24", "flips 4.0 bits a word", "explains 0.5");
    }

    @ParameterizedTest
    @CsvSource({
        "'bch:15,7', bp, 7",
        "'rm:2,5', osd:2, 5",
        "'bch:63,45', algebraic, 6",
        "'bch:127,64', osd:1, 4",
        "'bch:255,247', osd:1, 10"
    })
    void wordsWithTheirBitsInAnotherOrderDrawItAtAnyScale(String name, String decoderName, double db)
            throws IOException {
        LinearCode code = LinearCode.builder(name).build();
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, code.n()).boxed().toList());
        Collections.shuffle(order, new Random(1));
        float[] llr = draw(code, "awgn", db, 300, 1);
        float[] moved = new float[llr.length];
        IntStream.range(0, llr.length).forEach(i -> moved[i] = llr[i - i % code.n() + order.get(i % code.n())]);
        try (Decoder decoder = Decoder.builder(code).decoder(decoderName).build()) {
            for (double scale : new double[] {0.01, 1, 100}) {
                assertThat(doubts(decoder, moved, y -> scale * y)).contains(WARNING);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bch:7,4", "bch:15,11", "golay:24", "bch:28,13", "rm:1,6", "bch:127,64"})
    void rightWordsNeverDrawIt(String name) throws IOException {
        LinearCode code = LinearCode.builder(name).build();
        List<DoubleUnaryOperator> changes = List.of(
                y -> 1e-3 * y, y -> Math.clamp(Math.rint(40 * y), -128, 127), y -> Math.clamp(Math.rint(y), -7, 7));
        long seed = 0;
        try (Decoder decoder = Decoder.builder(code).decoder("osd:0").build()) {
            for (String channel : List.of("awgn", "rayleigh", "bsc")) {
                for (int db = -8; db <= 12; db += 4) {
                    float[] llr = draw(code, channel, db, seed++ % 3 == 0 ? 2 : 200, seed);
                    for (DoubleUnaryOperator change : changes) {
                        assertThat(doubts(decoder, llr, change))
                                .as("%s at %d dB", channel, db)
                                .doesNotContain(WARNING, "better with --in-format");
                    }
                }
            }
        }
    }

    /** Every such word has an error, though their noise explains almost none. */
    @ParameterizedTest
    @ValueSource(strings = {"awgn", "bsc"})
    void norDoWordsThatWereChosenForTheirErrors(String channel, @TempDir Path folder) {
        Cli.run(
                        "dataset --code bch:15,11 --ebn0 4:9:1 --drop-zero-syndrome --words 500 --channel {} --out {}",
                        channel,
                        folder)
                .ok();
        assertThat(Cli.run(
                                "decode --code bch:15,11 --in {} --out {}",
                                folder.resolve("llr-00000.npy"),
                                folder.resolve("o.txt"))
                        .ok()
                        .err())
                .doesNotContain(WARNING);
    }
}
