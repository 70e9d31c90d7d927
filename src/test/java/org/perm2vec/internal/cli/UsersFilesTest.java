package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.channel.ScaleEstimate;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.io.Json;

/** Files as other tools write them. "Hamming" is the 3 x 7 matrix that most of them hold. */
class UsersFilesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");
    private static final String HAMMING =
            new ParityCheck(7, new int[][] {{0, 1, 2, 4}, {1, 2, 3, 5}, {0, 1, 3, 6}}).fingerprint();

    @TempDir
    Path folder;

    private static Cli code(String options) {
        return Cli.run("code --json --code " + CASES + "/" + options);
    }

    private Cli decode(String code, Object in, String options) {
        return Cli.run(
                ("decode --json --code " + code + " --in {} --out {} " + options).strip(),
                in,
                folder.resolve("out.txt"));
    }

    private Path gzip(String name, byte[] bytes, int times) throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            for (int i = 0; i < times; i++) {
                out.write(bytes);
            }
        }
        return folder.resolve(name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "03-octave-G-and-H.mat",
                "03-octave-G-and-H.mat:H",
                "03-octave-sparse-H.mat",
                "04-only-H.mat",
                "04-only-G.mat --generator",
                "05-one-line-list.json",
                "06-rows-first-full-rank.alist --transpose",
                "14-no-weight-lines.alist",
                "15-hamming.mtx",
                "15-hamming.npz",
                "15-hamming.alist.gz",
                "17-struct.mat",
                "17-struct.mat:code.H",
                "17-v4.mat",
                "17-size-line.txt",
                "17-mat2str.txt",
                "octave-struct.mat",
                "octave-v4-sparse.mat",
                "octave-bool.mat.gz",
                "scipy-csc.npz",
                "scipy-coo.npz",
                "numpy-several.npz",
                "scipy-array.mtx",
                "scipy-pattern.mtx"
            })
    void theseHoldHammingPackedOrNot(String options) throws IOException {
        assertThat(code(options).json().path("h_fingerprint").asText()).isEqualTo(HAMMING);
        if (options.matches("[^ :]*") && !options.endsWith(".gz")) {
            Path packed = gzip("h.gz", Files.readAllBytes(CASES.resolve(options)), 1);
            assertThat(Cli.run("code --json --code {}", packed)
                            .json()
                            .path("h_fingerprint")
                            .asText())
                    .isEqualTo(HAMMING);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "04-only-G.mat, add --generator", "04-only-H.mat --generator, leave --generator out",
                "03-octave-G-and-H.mat:G, add --generator",
        "octave-struct.mat:code.inner.G, add --generator", "06-rows-first-full-rank.alist, --transpose",
                "16-base-graph.txt, shifts of a base graph",
        "16-row-col-pairs.npy, index pairs"
    })
    void theseAreCalledWhatTheyAre(String options, String cause) {
        code(options).refused(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "G = [1 0 1;0 1 1] | add --generator",
                "4 2 16/2 4/2 2 2 2/4 4 | non-binary alist, over GF(16)",
                "3 2/2 2/1 2 1/2 2/1 5/1 3 2 7 | non-binary",
                "3 7/1 1 1 0 1 0 0/0 1 1 1 0 1 0 | truncated",
                "1 1/1 2/2 2 | index pairs",
                "%%MatrixMarket matrix coordinate pattern general/99999 99999 1/1 1 | past the limits",
                "%%MatrixMarket matrix coordinate pattern general/3 7 2/1 1 | truncated",
                "%%MatrixMarket matrix coordinate pattern general/3 7 1/0 1 | outside",
                "# name: H/# type: matrix/# rows: 99999/# columns: 9 | past the limits"
            })
    void soAreThese(String content, String cause) throws IOException {
        Cli.run("code --code {}", Files.writeString(folder.resolve("h"), content.replace('/', '\n')))
                .refused(cause);
    }

    @Test
    void theLimitsHoldAfterDecompression() throws IOException {
        byte[] megabyte = new byte[1 << 20];
        Arrays.fill(megabyte, (byte) '\n');
        Cli.run("code --code {}", gzip("empty.gz", megabyte, 3)).refused("hold nothing");
        Cli.run("code --code {}", gzip("ones.gz", ("1".repeat(32_768) + "\n").getBytes(StandardCharsets.US_ASCII), 300))
                .refused("past the limits");
        Cli.run(
                        "code --code {}",
                        gzip("npy.gz", DecodeTest.npy("|u1", false, "99999, 99999", ByteBuffer.allocate(0)), 1))
                .refused("past the limits");
        byte[] whole = Files.readAllBytes(CASES.resolve("15-hamming.alist.gz"));
        Cli.run("code --code {}", Files.write(folder.resolve("cut.gz"), Arrays.copyOf(whole, whole.length - 6)))
                .refused("damaged archive");
    }

    @Test
    void shapesAndMessagesAreShown() throws IOException {
        assertThat(code("06-rows-first-redundant.alist").ok().err()).contains("warning", "--transpose");
        assertThat(sizes(code("06-rows-first-redundant.alist --transpose"))).isEqualTo("6 x 9, k 4, n 9");
        assertThat(sizes(code("19-punctured.qc"))).isEqualTo("8 x 16, k 8, n 12");
        Path qc = Files.writeString(
                folder.resolve("h.qc"), "4 2 4\n" + Files.readString(CASES.resolve("16-base-graph.txt")));
        assertThat(sizes(Cli.run("code --json --code {}", qc))).isEqualTo("8 x 16, k 8, n 16");
        assertThat(code("20-message-not-first.txt")
                        .json()
                        .path("message_positions")
                        .toString())
                .isEqualTo("[0,2,3]");
        assertThat(code("02-msb-first-H.txt").json().path("distance_bound").asInt())
                .isEqualTo(7);
        Cli.run("simulate --select compact --code {}", CASES.resolve("11-cyclic-H.txt"))
                .refused("--matrix systematic");
    }

    private static String sizes(Cli run) {
        return Json.format(run.json(), "%.0f x %.0f, k %.0f, n %.0f", "rows columns k n");
    }

    @Test
    void anExtendedCodeFindsItsGroup() {
        JsonNode point = Cli.run(
                        "simulate --ebn0 4 --errors 40 --json --code {}", CASES.resolve("10-extended-bch-64-45.txt"))
                .json()
                .path("points")
                .path(0);
        assertThat(point.path("fer").asDouble()).isBetween(1e-3, 4e-3);
    }

    @Test
    void aPuncturedCodeHasTheRateOfItsSentBits() {
        String line = "simulate --ebn0 3 --json --code " + CASES.resolve("19-punctured.qc");
        assertThat(Cli.run(line).json().path("points").path(0).path("esn0_db").asDouble())
                .isCloseTo(3 + 10 * Math.log10(8 / 12.0), within(1e-9));
        Cli.run(line + " --sampling stratified").refused("punctured");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "63,45 | 01-msb-first.csv | --bit-order msb-first | 01-msb-first",
                "7,4 | 03-octave-llr-and-sent.mat | | 03-octave-llr-and-sent",
                "7,4 | 17-v4-llr.mat | | 03-octave-llr-and-sent",
                "7,4 | 18-flat.npy | | 03-octave-llr-and-sent",
                "7,4 | 18-one-per-line.txt | | 03-octave-llr-and-sent",
                "7,4 | 18-soft.s8 | | 03-octave-llr-and-sent",
                "7,4 | numpy-several.npz | | 03-octave-llr-and-sent",
                "63,45 | 07-bpsk-iq.cf32 | --sigma 0.42 | 07-bpsk-iq",
                "63,45 | 08-unit-amplitude.csv | --sigma auto | 08",
                "63,45 | 08-int8-full-scale.npy | --sigma auto --select gps --top 5 | 08",
                "63,45 | 09-saturated-one-error.txt | --decoder wbp | 09"
            })
    void wordsDecodeWithoutAWarning(String code, String file, String options, String expected) throws IOException {
        for (Path in : List.of(CASES.resolve(file), gzip(file + ".gz", Files.readAllBytes(CASES.resolve(file)), 1))) {
            assertThat(decode("bch:" + code, in, Objects.requireNonNullElse(options, ""))
                            .ok()
                            .err())
                    .doesNotContain("warning");
            assertThat(folder.resolve("out.txt")).hasSameTextualContentAs(CASES.resolve(expected + ".expected.txt"));
        }
    }

    @ParameterizedTest
    @CsvSource({"08-unit-amplitude.csv, small, 0.47", "08-int8-full-scale.npy, large, 3.76"})
    void aWrongScaleIsNoticedAndEstimated(String file, String how, double sigma) {
        assertThat(decode("bch:63,45", CASES.resolve(file), "").ok().err()).contains("too " + how, "--sigma auto");
        assertThat(decode("bch:63,45", CASES.resolve(file), "--sigma auto")
                        .json()
                        .path("sigma")
                        .asDouble())
                .isCloseTo(sigma, withinPercentage(3));
        assertThat(decode("bch:63,45", CASES.resolve("01-msb-first.csv"), "")
                        .ok()
                        .err())
                .contains("--bit-order msb-first");
    }

    @ParameterizedTest
    @CsvSource({"64, 30", "120, 60", "150, 50", "40, 35"})
    void theScaleIsEstimatedFromClippedBytes(double amplitude, double deviation) {
        Random random = new Random(1);
        float[] values = new float[40_000];
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.clamp(
                    Math.round((random.nextBoolean() ? amplitude : -amplitude) + deviation * random.nextGaussian()),
                    -128,
                    127);
        }
        ScaleEstimate estimate = new ScaleEstimate();
        estimate.add(values, values.length);
        assertThat(estimate.factor()).isCloseTo(2 * amplitude / deviation / deviation, withinPercentage(6));
    }

    @ParameterizedTest
    @CsvSource({"0", "2", "1:7:1", "9"})
    void trueLlrsDrawNoWarning(String ebn0) {
        Cli.run("dataset --code bch:63,45 --words 100 --ebn0 {} --out {}", ebn0, folder.resolve("d"))
                .ok();
        assertThat(decode("bch:63,45", folder.resolve("d/llr-00000.npy"), "--post osd:1")
                        .ok()
                        .err())
                .doesNotContain("warning");
    }

    private Path raw(String name, float[] values, double factor) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, values.length).forEach(i -> bytes.putDouble(values[i] * factor));
        return Files.write(folder.resolve(name), bytes.array());
    }

    @ParameterizedTest
    @ValueSource(strings = {"--select none", "", "--group affine"})
    void minSumGivesTheSameWordsAtAnyScale(String options) throws IOException {
        float[] llr = Fixtures.llr(Codes.named("bch:63,45"), 3, 300);
        Set<String> outputs = new HashSet<>();
        for (int exponent : new int[] {0, 6, -9, 70, -30}) {
            decode(
                            "bch:63,45",
                            raw("in.dat", llr, Math.scalb(1.0, exponent)),
                            "--in-format float64 --decoder min-sum " + options)
                    .ok();
            outputs.add(Files.readString(folder.resolve("out.txt")));
        }
        assertThat(outputs).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"31, 16", "63, 36", "63, 45", "127, 64"})
    void weightedBpCorrectsOneWrongBitAmongSaturatedOnes(int n, int k) throws IOException {
        float[] llr = new float[n * n];
        IntStream.range(0, llr.length).forEach(i -> llr[i] = i / n == i % n ? -1 : 1);
        for (double magnitude : new double[] {7, 7.99, 8, 15, 20, 64, 127, 1e30, Double.POSITIVE_INFINITY}) {
            decode("bch:" + n + "," + k, raw("in.f64", llr, magnitude), "--decoder wbp")
                    .ok();
            assertThat(Files.readString(folder.resolve("out.txt")))
                    .as("at %s", magnitude)
                    .doesNotContain("1");
        }
    }

    /** The release wrote text under these names, and scripts may rely on it. */
    @ParameterizedTest
    @ValueSource(strings = {"f32", "s8", "gz"})
    void decodeWarnsOfTextUnderAnotherFormatsNameAndEncodeRefusesIt(String extension) throws IOException {
        Path in = Files.writeString(folder.resolve("in.txt"), "4 4 4 -1 4 4 4\n");
        Path out = folder.resolve("w." + extension);
        Cli.run("encode --code bch:7,4 --in {} --out {}", Files.writeString(folder.resolve("m.txt"), "1 0 1 1\n"), out)
                .refused("cannot write ." + extension);
        assertThat(Cli.run("decode --code bch:7,4 --in {} --out {}", in, out)
                        .ok()
                        .err())
                .contains("warning: " + out + " is written as text");
        assertThat(out).hasContent("0 0 0 0 0 0 0");
    }

    @Test
    void wordsInColumnsAndOtherOutputs() throws IOException {
        Path columns = Files.writeString(folder.resolve("in.txt"), "-3 3\n3 -3\n-3 -3\n-3 3\n-3 -3\n3 3\n3 3\n");
        decode("bch:7,4", columns, "").refused("--transpose");
        decode("bch:7,4", columns, "--transpose").ok();
        assertThat(folder.resolve("out.txt"))
                .hasSameTextualContentAs(CASES.resolve("03-octave-llr-and-sent.expected.txt"));
        String line = "decode --code bch:7,4 --in " + CASES.resolve("18-flat.npy") + " --out {}";
        assertThat(Cli.run(line + " --report -", folder.resolve("o.txt")).ok().out())
                .isEqualTo("word,codeword,certified,runs\n0,1,1,0\n1,1,1,0\n");
        Cli.run(line, folder.resolve("w.mat")).refused("cannot write .mat");
        Cli.run(line + " --report -", "-").refused("stdout");
        Cli.run(
                        "encode --code bch:7,4 --in {} --out {}",
                        Files.writeString(columns, "1 0 2 1\n"),
                        folder.resolve("o.txt"))
                .refused("not 0 or 1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aPipeIsAnsweredWhenItPauses(boolean text) throws Exception {
        Process process = Cli.process(
                        Cli.QUICK, "decode --code bch:7,4 --in - --out -" + (text ? "" : " --in-format int8"))
                .start();
        byte[] word = text ? "4 4 4 -1 4 4 4\n".getBytes(StandardCharsets.US_ASCII) : new byte[] {4, 4, 4, -1, 4, 4, 4};
        try (OutputStream in = process.getOutputStream()) {
            in.write(word, 0, 3);
            for (int burst : new int[] {1, 100, 1, 2 * 65_536 / 7}) {
                // Each burst stops within a word.
                Thread writer = Thread.ofPlatform().start(() -> send(in, word, burst));
                assertThat(process.inputReader().lines().limit(burst))
                        .hasSize(burst)
                        .containsOnly("0 0 0 0 0 0 0");
                writer.join();
            }
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    private static void send(OutputStream in, byte[] word, int count) {
        try {
            for (int w = 0; w < count; w++) {
                in.write(word, 3, word.length - 3);
                in.write(word, 0, 3);
            }
            in.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
