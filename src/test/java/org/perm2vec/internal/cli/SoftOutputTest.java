package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.DecodedBatch;
import org.perm2vec.Decoder;
import org.perm2vec.LinearCode;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.FormulaBp;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.WordWriter;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.verify.Samples;

/** The posterior LLRs of decode, and the flips in its report. */
class SoftOutputTest {
    private static final int WORDS = 20;

    @TempDir
    Path folder;

    private Path file(float[] values, int n) throws IOException {
        Path file = folder.resolve("in.npy");
        try (WordWriter out = new WordWriter(file, n)) {
            out.write(values, values.length / n);
            out.commit();
        }
        return file;
    }

    private float[] posteriors(float[] llr, int n, String options) throws IOException {
        Cli.run("decode --output llr --in {} --out {} --code " + options, file(llr, n), folder.resolve("out.npy"))
                .ok();
        return Fixtures.floats(folder.resolve("out.npy"));
    }

    /** At 1 dB many runs never converge, and so magnify every rounding error. */
    @ParameterizedTest
    @CsvSource({
        "'bch:31,16', bp, flooding, 5, 3",
        "'bch:31,16', wbp, flooding, 5, 3",
        "'bch:26,11', bp, layered, 3, 3",
        "'bch:63,45', min-sum, layered, 5, 3",
        "'nr-ldpc:128,64', bp, flooding, 50, 1",
        "'nr-ldpc:128,64', min-sum, flooding, 50, 1",
        "ccsds:128, bp, layered, 20, 1"
    })
    void theyAreThoseOfTheFormula(String name, String rule, String schedule, int iterations, double db)
            throws IOException {
        Code code = Codes.named(name);
        int sent = code.transmittedLength();
        float[] llr = Fixtures.received(code, db, WORDS);
        float[] found = posteriors(
                llr, sent, name + " --decoder " + rule + " --schedule " + schedule + " --iterations " + iterations);
        BpSettings flooding = switch (rule) {
            case "bp" -> BpSettings.sumProduct(code.h(), iterations);
            case "wbp" ->
                BpSettings.weighted(
                        code.h(),
                        iterations,
                        Models.bundled(code, ModelKind.WBP, rule).orElseThrow().bpWeights(code));
            default -> BpSettings.minSum(code.h(), iterations, 0.75f);
        };
        FormulaBp formula = new FormulaBp(schedule.equals("layered") ? flooding.inLayers() : flooding, Code.SHORTENED);
        int compared = 0;
        for (int w = 0; w < WORDS; w++) {
            double[] expected = formula.posteriors(code.extend(llr, w, 1), 0).getLast();
            for (int j = 0; j < sent; j++) {
                double value = expected[code.layout().sent()[j]];
                assertThat(Math.clamp(found[w * sent + j], -10.0, 10.0))
                        .isCloseTo(Math.clamp(value, -10, 10), within(1e-3));
                compared += Math.abs(value) < 10 ? 1 : 0;
            }
        }
        assertThat(compared).isGreaterThan(100);
    }

    private static float[] numbers(String list) {
        FloatBuffer values = FloatBuffer.allocate(list.length());
        Pattern.compile("[, \\n]").splitAsStream(list).map(Float::valueOf).forEach(values::put);
        return Arrays.copyOf(values.array(), values.position());
    }

    @Test
    void andSionnasWithItsSign() throws IOException {
        List<String[]> cases = Fixtures.oracle("sionna-ldpc.txt", "soft");
        assertThat(cases).hasSize(8);
        for (String[] fields : cases) {
            float[] llr = numbers(fields[5]);
            String options = fields[1] + " --llr-sign sionna --decoder " + fields[2] + " --schedule " + fields[3]
                    + " --iterations " + fields[4] + (fields[2].equals("bp") ? "" : " --min-sum-scale 1");
            assertThat(posteriors(llr, llr.length, options))
                    .as(options)
                    .containsExactly(numbers(fields[6]), within(1e-3f));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bp", "wbp", "min-sum --schedule layered --iterations 200"})
    void extremeValuesGiveFiniteOnes(String decoder) throws IOException {
        float[] llr = Fixtures.llr(Codes.named("bch:31,16"), 3, 60);
        Samples.spoil(llr, 60, 31, new Random(1));
        float[] found = posteriors(llr, 31, "bch:31,16 --decoder " + decoder);
        assertThat(IntStream.range(0, llr.length).filter(i -> !Float.isFinite(found[i])))
                .isEmpty();
    }

    @Test
    void everyFormatHoldsTheSameValues() throws IOException {
        float[] expected = posteriors(Fixtures.llr(Codes.named("bch:15,7"), 3, 4), 15, "bch:15,7");
        String line = "decode --code bch:15,7 --output llr --in {} --out {}";
        for (String name : List.of("a.f32", "a.csv", "a.txt")) {
            Cli.run(line, folder.resolve("in.npy"), folder.resolve(name)).ok();
        }
        assertThat(numbers(Files.readString(folder.resolve("a.csv")))).isEqualTo(expected);
        assertThat(numbers(Files.readString(folder.resolve("a.txt")))).isEqualTo(expected);
        assertThat(ByteBuffer.wrap(Files.readAllBytes(folder.resolve("a.f32")))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asFloatBuffer())
                .isEqualTo(FloatBuffer.wrap(expected));
        Cli.run(line, folder.resolve("in.npy"), folder.resolve("a.f64")).refused("float32");
    }

    @ParameterizedTest
    @CsvSource({
        "--output llr --decoder osd:1, osd:1 has no soft output",
        "--output llr --select random, --select random has no soft output",
        "--output llr --select guess, --select guess has no soft output",
        "--output llr --post osd:1, --post has no soft output",
        "--output llr --top 2, --top",
        "--output llr --backend cuda, on the CPU",
        "--report-flips, give --report too"
    })
    void whatHasNoSoftOutputIsRefused(String options, String cause) throws IOException {
        Path out = folder.resolve("out.npy");
        Cli.run("decode --code bch:15,7 --in {} --out {} " + options, file(new float[15], 15), out)
                .refused(cause);
        assertThat(out).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"codeword", "message", "llr"})
    void theReportCountsTheFlipsOnlyIfItIsAskedTo(String output) throws IOException {
        // The zero word, as it is and with two weak errors. A positive value means bit 1.
        float[] llr = new float[2 * 128];
        Arrays.fill(llr, -4);
        llr[128 + 5] = llr[128 + 100] = 1;
        String line = "decode --code ccsds:128 --llr-sign sionna --in {} --out {} --report - --output " + output;
        List<String> plain = Cli.run(line, file(llr, 128), folder.resolve("out.npy"))
                .ok()
                .out()
                .lines()
                .toList();
        assertThat(plain)
                .containsExactly(
                        "word,codeword,certified,runs", output.equals("llr") ? "0,1,1,1" : "0,1,1,0", "1,1,1,1");
        assertThat(Cli.run(line + " --report-flips", file(llr, 128), folder.resolve("out.npy"))
                        .ok()
                        .out()
                        .lines())
                .containsExactly(plain.get(0) + ",flips", plain.get(1) + ",0", plain.get(2) + ",2");
    }

    @Test
    void javaGivesTheSame() throws IOException {
        LinearCode code = LinearCode.builder("nr-ldpc:128,64").build();
        float[] llr = Fixtures.received(Codes.named("nr-ldpc:128,64"), 2, 300);
        float[] expected = posteriors(llr, 128, "nr-ldpc:128,64 --iterations 4 --llr-sign sionna");
        FloatBuffer found = FloatBuffer.allocate(llr.length);
        DecodedBatch batch = DecodedBatch.allocate(code, 300);
        try (Decoder soft = Decoder.builder(code)
                        .iterations(4)
                        .llrSign("sionna")
                        .output("llr")
                        .threads(2)
                        .build();
                Decoder hard = Decoder.builder(code).build()) {
            soft.decodeWithPosteriors(FloatBuffer.wrap(llr), batch, found);
            assertThat(found.array()).containsExactly(expected, within(1e-5f));
            assertThat(IntStream.range(0, llr.length))
                    .allMatch(i -> batch.bits().get(i) == (found.get(i) > 0 ? 1 : 0));
            assertThat(soft.decode(Arrays.copyOf(llr, 128)).llr())
                    .containsExactly(Arrays.copyOf(expected, 128), within(1e-5f));
            assertThatThrownBy(() -> hard.decode(new float[128]).llr()).hasMessageContaining("output(\"llr\")");
        }
    }
}
