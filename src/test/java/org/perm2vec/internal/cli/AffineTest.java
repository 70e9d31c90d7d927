package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.Decoder;
import org.perm2vec.LinearCode;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.bench.TextbookBp;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.dataset.Manifest;

/** The affine group as its users meet it. */
class AffineTest {
    private static final Path V2 = Path.of("src/test/resources/formats/v2");

    @TempDir
    Path folder;

    private static JsonNode point(String options, Object... values) {
        return Cli.run("simulate --json " + options, values)
                .json()
                .path("points")
                .path(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "stratified"})
    void onlyTheSentBitsCount(String sampling) {

        JsonNode point =
                point("--code bch:31,16 --group affine --select none --ebn0 3 --errors 3000 --sampling " + sampling);
        JsonNode plain = point("--code bch:31,16 --select none --ebn0 3 --errors 3000");
        // The row of an erased bit tells BP nothing, so both decoders are the same.
        assertThat(point.path("ber").asDouble())
                .isCloseTo(plain.path("ber").asDouble(), withinPercentage(sampling.equals("plain") ? 0.5 : 8));
        assertThat(point.path("esn0_db")).isEqualTo(plain.path("esn0_db"));
    }

    @ParameterizedTest
    @CsvSource({
        "'bch:63,36 --group affine', --top 1, 3.0",
        "'bch:63,36 --group affine', --select adaptive, 2.9",
        "'ebch:64,36', --top 5, 2.9"
    })
    @Slow
    void selectionBeatsAllOfThePapersGroup(String code, String options, double db) {
        String budget = " --errors 1M --max-words 8000 --ebn0 " + db;
        assertThat(point("--code " + code + " " + options + budget)
                        .path("word_errors")
                        .asInt())
                .isLessThan(
                        point("--code bch:63,36" + budget).path("word_errors").asInt());
    }

    @Test
    void allOfASmallGroupLiesBetweenMaximumLikelihoodAndThePapersGroup() {
        String words = "--code bch:15,7 --ebn0 1 --errors 1M --max-words 3000 ";
        JsonNode all = point(words + "--group affine --select all");
        assertThat(all.path("word_errors").asInt())
                .isGreaterThanOrEqualTo(
                        point(words + "--decoder osd:7").path("word_errors").asInt())
                .isLessThan(point(words + "--select all").path("word_errors").asInt());
        assertThat(all.path("mean_runs").asDouble()).isGreaterThan(800);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--select random --top 20", "--select adaptive", "--top 3 --post algebraic"})
    void decodeTakesAndGivesTheSentBits(String options) throws IOException {
        Path data = folder.resolve("data");
        Path out = folder.resolve("out.npy");
        Cli.run("dataset --code bch:63,45 --ebn0 6.5 --words 200 --out {}", data)
                .ok();
        JsonNode report = Cli.run(
                        "decode --code bch:63,45 --group affine --json --in {} --out {} " + options,
                        data.resolve("llr-00000.npy"),
                        out)
                .json();
        assertThat(Fixtures.floats(out)).isEqualTo(Fixtures.floats(data.resolve("codewords-00000.npy")));
        assertThat(report.path("certified").asInt()).isEqualTo(200);
    }

    @Test
    void theLibraryDecodesBothForms() {
        float[] llr = new float[64];
        Arrays.fill(llr, 5);
        IntStream.of(1, 9, 30, 41, 62).forEach(i -> llr[i] = -0.7f);
        try (Decoder extended =
                        Decoder.builder(LinearCode.extendedBch(64, 45)).top(1).build();
                Decoder plain =
                        Decoder.builder(LinearCode.bch(63, 45)).group("affine").build()) {
            assertThat(extended.decode(llr).bits()).isEqualTo(new byte[64]);
            assertThat(plain.decode(Arrays.copyOf(llr, 63)).bits()).isEqualTo(new byte[63]);
            assertThatThrownBy(() -> plain.decode(llr)).hasMessageContaining("needs 63");
            // A word that arrives as a codeword needs no run, whatever its parity.
            Arrays.fill(llr, -5);
            assertThat(plain.decode(Arrays.copyOf(llr, 63)).runs()).isZero();
        }
    }

    @Test
    void theUnsentBitBreaksNoTie() {
        LinearCode code = LinearCode.bch(7, 4);
        byte[] light = code.encode(new byte[] {1, 0, 0, 0});
        float[] llr = new float[7];
        IntStream.range(0, 7).forEach(i -> llr[i] = light[i] == 1 ? 0 : 3);
        try (Decoder decoder = Decoder.builder(code).group("affine").build()) {
            assertThat(IntStream.range(0, 7).map(i -> light[i]).sum()).isEqualTo(3);
            assertThat(decoder.decode(llr).isCertified()).isFalse();
        }
    }

    @Test
    void aDatasetsLabelsBelongToItsStoredPermutations() throws IOException {
        Path data = V2.resolve("dataset");
        float[] llr = Fixtures.floats(data.resolve("llr-00000.npy"));
        float[] sent = Fixtures.floats(data.resolve("codewords-00000.npy"));
        float[] numbers = Fixtures.floats(data.resolve("shortlists-00000.npy"));
        float[] labels = Fixtures.floats(data.resolve("labels-00000.npy"));
        Code code = Manifest.read(data).code();
        TextbookBp bp = new TextbookBp(code.h());
        int successes = 0;
        for (int pair = 0; pair < numbers.length; pair++) {
            int first = pair / 40 * 15;
            int[] p = code.permutations().get((int) numbers[pair]);
            float[] word = new float[16];
            IntStream.range(0, 16).forEach(i -> word[i] = p[i] == 15 ? 0 : llr[first + p[i]]);
            boolean success = bp.decode(word, 0, 5, true)
                    && IntStream.range(0, 16).allMatch(i -> p[i] == 15 || bp.bit(i) == (sent[first + p[i]] == 1));
            assertThat((int) labels[pair / 8] >> pair % 8 & 1)
                    .as("pair %d", pair)
                    .isEqualTo(success ? 1 : 0);
            successes += success ? 1 : 0;
        }
        assertThat(successes).isBetween(20, numbers.length - 20);
    }

    @Test
    void theStoredDatasetIsMadeAgainByteForByte() throws IOException {
        Cli.run("dataset --check {}", V2.resolve("dataset")).ok();
        Cli.run(
                        "dataset --code bch:15,7 --group affine --sweep 40 --ebn0 -1,1 --words 12 --shard-size 8 --out {}",
                        folder)
                .ok();
        assertThat(Fixtures.digests(folder)).containsAllEntriesOf(Fixtures.digests(V2.resolve("dataset")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Slow
    void aShortTrainingBeatsRandomSelection(boolean fromDataset) {
        Path data = folder.resolve("data");
        Path model = folder.resolve("model.safetensors");
        String code = "--code bch:31,21 --group affine --sweep 48 --ebn0 2,3";
        String train =
                "train --model compact --samples 40k --listwise 40k --batch 256 --hidden 32 --shortlist 32 --out {} ";
        if (fromDataset) {
            Cli.run("dataset --words 8000 --out {} " + code, data).ok();
            Cli.run(train + "--data {} --sweep 49", model, data).refused("labels 48 permutations");
        }
        Cli.run(train + (fromDataset ? "--data {}" : code), model, data).ok();
        String words = "--code bch:31,21 --ebn0 4 --errors 200 --group affine ";
        assertThat(point(words + "--weights {}", model).path("fer").asDouble())
                .isLessThan(0.3 * point(words + "--select random").path("fer").asDouble());
        Cli.run("simulate --code ebch:32,21 --ebn0 4 --max-words 9 --select adaptive --weights {}", model)
                .ok();
        Cli.run("simulate --code bch:31,21 --weights {}", model).refused("add --group affine");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "simulate --code rm:2,5 --group affine | leave --group out",
                "simulate --code rm:2,5 --group cyclic | not a cyclic code",
                "simulate --code bch:15,7 --group mathieu | cyclic, affine",
                "simulate --code ebch:63,45 | valid n: 8, 16",
                "simulate --code ebch:64,44 | 57, 51, 45",
                "simulate --code ebch:64,45 --select gps | use --select compact",
                "simulate --code ebch:64,39 --top 5 | train --model compact --group affine",
                "simulate --code ebch:64,45 --top 4000 | at most 3072",
                "simulate --code ebch:512,421 --select all | use --select adaptive",
                "simulate --code bch:15,7 --group affine --decoder osd:1 | takes no --group",
                "simulate --code bch:15,7 --group affine --automorphisms pom.xml | give one of them",
                "simulate --code bch:15,7 --group affine --weights src/test/resources/formats/v1/compact.safetensors | use --group cyclic",
                "train --code ebch:16,7 --model gps --out target/m | use --model compact",
                "dataset --code bch:15,7 --sweep 9 --words 9 --out target/d | without --group affine"
            })
    void mistakesNameTheRemedy(String line, String remedy) {
        Cli.run(line).refused(remedy);
    }
}
