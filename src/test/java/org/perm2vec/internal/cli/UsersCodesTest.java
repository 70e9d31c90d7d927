package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.dataset.Manifest;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.option.Sampling;

/** Conventions, recognition and the code families, as a user meets them. */
class UsersCodesTest {
    @TempDir
    Path folder;

    private String encode(String code, String messages) throws IOException {
        Path out = folder.resolve("words.txt");
        Cli.run(
                        "encode --code " + code + " --in {} --out {}",
                        Files.writeString(folder.resolve("messages.txt"), messages),
                        out)
                .ok();
        return Files.readString(out).replace(" ", "");
    }

    /** LLRs of these lines of bits, with a few weak wrong ones in each. */
    private Path received(String words, int errors) throws IOException {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder();
        words.lines().forEach(word -> {
            double[] llr = word.chars()
                    .mapToDouble(bit -> ('0' + 0.5 - bit) * (8 + 10 * random.nextDouble()))
                    .toArray();
            random.ints(0, llr.length).distinct().limit(errors).forEach(i -> llr[i] *= -0.15);
            text.append(Arrays.stream(llr).mapToObj(Double::toString).collect(Collectors.joining(" ", "", "\n")));
        });
        return Files.writeString(folder.resolve("llr.txt"), text);
    }

    private String decode(String options, Path llr) throws IOException {
        Path out = folder.resolve("decoded.txt");
        assertThat(Cli.run("decode --code " + options + " --in {} --out {}", llr, out)
                        .ok()
                        .err())
                .doesNotContain("fit ");
        return Files.readString(out).replace(" ", "");
    }

    private static String messages(int k) {
        Random random = new Random(k);
        return Stream.generate(() ->
                        random.ints(k, 0, 2).mapToObj(Integer::toString).collect(Collectors.joining("", "", "\n")))
                .limit(12)
                .collect(Collectors.joining());
    }

    private static JsonNode describe(String options, Object... values) {
        return Cli.run("code --json --code " + options, values).json();
    }

    @ParameterizedTest(name = "bch:{0},{1} {2}")
    @CsvFileSource(resources = "/cases/octave-bchenco.txt")
    void octavesWordsAreMadeAndDecoded(int n, int k, String parity, String message, String word) throws IOException {
        String code = "bch:" + n + "," + k + (parity.equals("end") ? " --bit-order msb-first" : " --parity first");
        assertThat(encode(code, message)).isEqualTo(word + "\n");
        assertThat(decode(code + " --output message", received(word, 2))).isEqualTo(message + "\n");
    }

    static Stream<String> codes() {
        return Stream.of(
                        "bch:31,16",
                        "bch:26,11",
                        "ebch:32,16",
                        "ebch:27,11",
                        "bch:31,16 --field-polynomial 0x3d",
                        "bch:28,13 --field-polynomial 41",
                        "bch:31,16 --matrix cyclic --field-polynomial 0x3d",
                        "cyclic:17,0o727",
                        "golay:23",
                        "golay:24",
                        "rm:2,5")
                .flatMap(code -> Stream.of(
                                "",
                                " --bit-order msb-first",
                                " --parity first",
                                " --bit-order msb-first --parity first")
                        .map(code::concat));
    }

    @ParameterizedTest
    @MethodSource("codes")
    void wordsMessagesAndMatricesAgree(String code) throws IOException {
        Path h = folder.resolve("h.txt");
        Path g = folder.resolve("g.txt");
        JsonNode facts = describe(code + " --out {} --generator-out {}", h, g);
        int n = facts.path("n").asInt();
        int k = facts.path("k").asInt();
        String messages = messages(k);
        String words = encode(code, messages);
        int[] positions = facts.path("message_positions")
                .valueStream()
                .mapToInt(JsonNode::asInt)
                .toArray();
        if (!code.startsWith("rm")) {
            int start = code.contains("--parity first") ? n - k - (code.matches("(ebch|golay:24).*") ? 1 : 0) : 0;
            assertThat(positions).isEqualTo(IntStream.range(start, start + k).toArray());
        }
        assertThat(words.lines()
                        .map(word -> Arrays.stream(positions)
                                .mapToObj(i -> "" + word.charAt(i))
                                .collect(Collectors.joining())))
                .isEqualTo(messages.lines().toList());
        Path llr = received(words, 2);
        assertThat(decode(code, llr))
                .isEqualTo(decode(h + " --decoder osd:2", llr))
                .isEqualTo(decode(g + " --generator --decoder osd:2", llr))
                .isEqualTo(words);
        assertThat(decode(code + " --output message", llr)).isEqualTo(messages);
        if (code.contains("bch")) {
            assertThat(decode(code + " --decoder algebraic", llr))
                    .isEqualTo(decode(code + " --group affine", llr))
                    .isEqualTo(words);
        }
        if (code.contains("bch") && !code.contains("cyclic")) {
            assertThat(decode(code + " --select compact --top 5", llr)).isEqualTo(words);
        }
    }

    /** The generators are those of Lin and Costello's table, and of the POCSAG standard. */
    @ParameterizedTest
    @CsvSource({
        "'bch:127,120 --field-polynomial 0x83', 10000011",
        "'bch:31,21', 11101101001",
        "'cyclic:23,0xae3', 101011100011",
        "golay:23, 110001110101"
    })
    void theLastMessageBitEncodesToTheGenerator(String code, String generator) throws IOException {
        int k = describe(code).path("k").asInt();
        assertThat(encode(code + " --bit-order msb-first", "0".repeat(k - 1) + "1"))
                .isEqualTo("0".repeat(k - 1) + generator + "\n");
    }

    @ParameterizedTest
    @CsvSource({
        "'bch:63,45', --bit-order msb-first",
        "'bch:127,106', --field-polynomial 0x83",
        "'bch:50,32', --bit-order msb-first",
        "'ebch:64,45', --bit-order msb-first --field-polynomial 0x5b",
        "golay:23, --bit-order msb-first"
    })
    void aMismatchNamesTheOptionsThatFit(String code, String options) throws IOException {
        Path llr = received(
                encode(code + " " + options, messages(describe(code).path("k").asInt())), 1);
        for (String decoder : List.of("bp", "osd:1")) {
            assertThat(Cli.run(
                                    "decode --code {} --decoder {} --in {} --out {}",
                                    code,
                                    decoder,
                                    llr,
                                    folder.resolve("o.txt"))
                            .ok()
                            .err())
                    .contains("better with " + options + ".");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'bch:63,45 --bit-order msb-first', false, 7, 378",
        "'bch:63,45 --field-polynomial 0x5b', false, 7, 378",
        "'ebch:64,45', false, 8, 24192",
        "'ebch:64,45', true, 8, 24192",
        "'ebch:64,45 --field-polynomial 0x67', true, 8, 24192"
    })
    void aFileIsRecognised(String source, boolean parityFirst, int distance, int permutations) throws IOException {
        Path h = folder.resolve("h.txt");
        describe(source + " --out {}", h);
        if (parityFirst) {
            Files.writeString(h, Files.readString(h).replaceAll("(?m)^(.*) (.)$", "$2 $1"));
        }
        JsonNode facts = describe("{}", h);
        assertThat(List.of(
                        facts.path("distance_bound").asInt(),
                        facts.path("permutations").asInt()))
                .containsExactly(distance, permutations);
        String words = encode(h.toString(), messages(45));
        Path llr = received(words, 3);
        for (String options : List.of(
                "", " --decoder algebraic", " --matrix systematic --select compact --top 5", " --group affine")) {
            assertThat(decode(h + options, llr)).as(options).isEqualTo(words);
        }
        assertThat(describe("{} --matrix systematic", h).path("bundled_models")).isNotEmpty();
    }

    /** The files are the release's, and the counts and bytes are what it gave when it went on from them. */
    @Test
    void storedWorkKeepsItsMatrixAndPermutations() throws IOException {
        Path stored = Path.of("src/test/resources/formats/v1/unrecognised");
        Path h = stored.resolve("extended.txt");
        Files.copy(stored.resolve("r.json.checkpoint"), folder.resolve("r.json.checkpoint"));
        Cli resumed = Cli.run(
                "simulate --code {} --ebn0 7 --errors 1M --max-words 3M --json --out {}", h, folder.resolve("r.json"));
        assertThat(resumed.counts()).isEqualTo(Files.readAllLines(stored.resolve("counts.txt")));
        Path data = Files.createDirectory(folder.resolve("data"));
        Files.copy(stored.resolve("manifest.json"), data.resolve("manifest.json"));
        Cli.run("dataset --code {} --words 20 --out {}", h, data).ok();
        assertThat(data.resolve("manifest.json")).hasSameBinaryContentAs(stored.resolve("manifest.json"));
        assertThat(Cli.run(
                                "simulate --code {} --matrix systematic --ebn0 2 --weights {}",
                                stored.resolve("reversed.txt"),
                                stored.resolve("compact.safetensors"))
                        .ok()
                        .err())
                .contains("keeps its matrix");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bch:26,11 --bit-order msb-first",
                "bch:31,16 --field-polynomial 0x3d --group affine",
                "src/test/resources/cases/19-punctured.qc"
            })
    void aDatasetIsInTheUsersOrderAndKnowsItsCode(String options) throws IOException {
        Path data = folder.resolve("data");
        Cli.run("dataset --words 200 --ebn0 3 --out {} --code " + options, data).ok();
        Path out = folder.resolve("out.npy");
        Cli.run(
                        "decode --decoder osd:2 --in {} --out {} --code " + options.replace(" --group affine", ""),
                        data.resolve("llr-00000.npy"),
                        out)
                .ok();
        float[] sent = Fixtures.floats(data.resolve("codewords-00000.npy"));
        float[] found = Fixtures.floats(out);
        assertThat(IntStream.range(0, sent.length)
                        .filter(i -> sent[i] != found[i])
                        .count())
                .isLessThan(sent.length / 25);
        Manifest manifest = Manifest.read(data);
        Json.without(Settings.of(manifest.code()), List.of(Settings.MESSAGE))
                .properties()
                .forEach(field ->
                        assertThat(manifest.settings().get(field.getKey())).isEqualTo(field.getValue()));
        if (options.startsWith("bch")) {
            String train = "train --model compact --samples 64 --listwise 0 --batch 64 --hidden 4 --data {} --out {}";
            Cli.run(
                            train + " --code bch:31,16" + (options.contains("affine") ? " --group affine" : ""),
                            data,
                            folder.resolve("m"))
                    .refused("another code");
        }
    }

    /** A word fails exactly when more than t of the sent bits are wrong, at the Es/N0 of the shortened rate. */
    @ParameterizedTest
    @EnumSource(Sampling.class)
    void aShortenedCodeCountsOnlyTheBitsThatAreSent(Sampling sampling) {
        JsonNode point = Cli.run(
                        "simulate --code bch:40,22 --decoder algebraic --ebn0 4 --errors 2000 --json --sampling {}",
                        sampling)
                .json()
                .path("points")
                .path(0);
        double flip = Erf.erfc(Math.sqrt(22.0 / 40 * Math.pow(10, 0.4))) / 2;
        assertThat(point.path("fer").asDouble())
                .isCloseTo(1 - new BinomialDistribution(40, flip).cumulativeProbability(3), withinPercentage(8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"golay:23", "golay:24"})
    void theGolayGroupsAreLargerThanTheProjectiveOnes(String name) {
        Code code = Codes.named(name);
        List<int[]> all = IntStream.range(0, code.permutations().count())
                .mapToObj(code.permutations()::get)
                .toList();
        assertThat(code.withList(all).permutations().count()).isEqualTo(1024);
        // In PSL(2,23), and among shifts and doublings, only the identity fixes three points.
        assertThat(all.stream()
                        .filter(p -> IntStream.range(0, p.length)
                                        .filter(i -> p[i] == i)
                                        .count()
                                >= 3)
                        .count())
                .isGreaterThan(10);
    }

    @Test
    void aListOfPermutationsIsUsedAsGiven() throws IOException {
        Path list = Path.of("src/test/resources/cases/21-rm-500-permutations.txt");
        Cli.run("simulate --code rm:2,5 --automorphisms {} --select random --top 500", list)
                .refused("160 permutations", "--permutations");
        String line = "simulate --code rm:2,5 --permutations {} --ebn0 2 --errors 20 --json --select ";
        assertThat(Cli.run(line + "random --top 500", list).json().findValues("word_errors"))
                .isEqualTo(Cli.run(line + "all", list).json().findValues("word_errors"));
        Cli.run(line + "none", list).refused("no effect");
        Cli.run("dataset --code rm:2,5 --permutations {} --words 1 --out {}", list, folder.resolve("d"))
                .ok();
        assertThat(Fixtures.floats(folder.resolve("d/permutations.npy")))
                .hasSize(500 * 32)
                .startsWith(4, 17, 10, 31);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bch:63,45 --field-polynomial 0x41 | not primitive",
                "bch:127,64 --field-polynomial 0x43 | degree 7",
                "rm:2,5 --field-polynomial 0x25 | for bch:",
                "bch:64,45 | ebch:64,45",
                "bch:250,200 | shortened from 255: 242, 234",
                "cyclic:20,0x13 | it does for N = 15",
                "cyclic:15,23 | 0o103",
                "golay:22 | golay:23",
                "bch:15,7 --transpose | not a file",
                "bch:15,7 --bit-order big | lsb-first, msb-first"
            })
    void mistakesAreNamed(String options, String cause) {
        Cli.run("code --code " + options).refused(cause);
    }
}
