package org.perm2vec.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.dataset.Manifest;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.option.Sampling;
import org.perm2vec.internal.release.Observed;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.CurveFiles;

/** Files that a release wrote must open in every later one. Never regenerate these samples; add a folder for a new version. */
class StoredFormatsTest {
    private static final Path V1 = Path.of("src/test/resources/formats/v1");

    @TempDir
    Path folder;

    private Path copy(String name) throws IOException {
        return Files.copy(V1.resolve(name), folder.resolve(name));
    }

    @ParameterizedTest
    @CsvSource({"gps, --select gps, 203", "compact, --select compact, 224", "wbp, --decoder wbp --select none, 336"})
    void modelsDecodeAsTheyDid(String kind, String options, int errors) {
        JsonNode point = Cli.run(
                        "simulate --code bch:15,7 --ebn0 3 --errors 1M --max-words 4000 --json --weights {} " + options,
                        V1.resolve(kind + ".safetensors"))
                .json()
                .path("points")
                .path(0);
        assertThat(point.path("word_errors").asInt()).isEqualTo(errors);
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "csv", "txt"})
    void resultsOpen(String extension) throws IOException {
        Curve curve = CurveFiles.read(V1.resolve("results." + extension));
        assertThat(curve.label()).isEqualTo("bch:15,7 bp");
        assertThat(curve.samples().stream().map(Curve.Sample::ebn0Db)).containsExactly(1.0, 3.0);
        assertThat(curve.samples().getLast().fer().value())
                .isCloseTo(
                        Fixtures.simulate(Fixtures.spec("bch:15,7", "bp", "none", 1), 3, Sampling.PLAIN, 300, 1)
                                .fer()
                                .value(),
                        withinPercentage(0.5));
    }

    @Test
    void aDatasetIsSoundAndIsMadeAgainByteForByte() throws IOException {
        Cli.run("dataset --check {}", V1.resolve("dataset")).ok();
        assertThat(Manifest.read(V1.resolve("dataset")).code().permutations().count())
                .isEqualTo(60);
        Cli.run("dataset --code bch:15,7 --words 12 --shard-size 8 --out {}", folder)
                .ok();
        assertThat(Fixtures.digests(folder)).containsAllEntriesOf(Fixtures.digests(V1.resolve("dataset")));
    }

    /** Words are a function of the seed, so only counts that are marked can tell a resumption from a restart. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1000})
    void aSimulationCheckpointResumesAsInTheRelease(int mark) throws IOException {
        Path stored = copy("simulation.json.checkpoint");
        Files.writeString(
                stored, Files.readString(stored).replace("\"bit_errors\" : 409", "\"bit_errors\" : " + (409 + mark)));
        String line =
                "simulate --code bch:15,7 --select none --ebn0 2,5 --errors 3000 --sampling stratified --json --out {}";
        assertThat(Cli.run(line, folder.resolve("simulation.json")).counts())
                .containsExactly("7445 2048 " + (7321 + mark), "69327 3915 12826");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--errors 6000", "--errors 20", "--errors 3000 --max-words 5000"})
    void aSimulationCheckpointOfTheReleaseTakesAnotherBudget(String budget) throws IOException {
        copy("simulation.json.checkpoint");
        String line = "simulate --code bch:15,7 --select none --ebn0 5,2 --sampling stratified --json " + budget;
        assertThat(Cli.run(line + " --out {}", folder.resolve("simulation.json"))
                        .counts())
                .isEqualTo(Cli.run(line).counts());
    }

    @ParameterizedTest
    @CsvSource({
        "results.json, results.json",
        "results.csv, results.csv results.csv.state",
        "simulation.json, simulation.json.checkpoint"
    })
    void version2HoldsItsWork(String out, String files) throws IOException {
        for (String name : files.split(" ", -1)) {
            Files.copy(V1.resolveSibling("v2").resolve(name), folder.resolve(name));
        }
        String line = "simulate --code bch:15,7 --select none --ebn0 2 --sampling stratified --max-words 900 --json";
        Cli resumed = Cli.run(line + " --out {}", folder.resolve(out));
        assertThat(resumed.err()).contains("1 are finished");
        assertThat(resumed.counts()).isEqualTo(Cli.run(line).counts());
    }

    @Test
    void aDatasetOfDecisionsInAnotherOrderIsMadeAgainByteForByte() throws IOException {
        Path stored = V1.resolveSibling("v2").resolve("decisions");
        Cli.run("dataset --check {}", stored).ok();
        Cli.run("dataset --code bch:15,7 --bit-order msb-first --labels ml --words 6 --out {}", folder)
                .ok();
        assertThat(Fixtures.digests(folder)).containsAllEntriesOf(Fixtures.digests(stored));
    }

    @Test
    void aTrainingCheckpointResumesAsInTheRelease() throws IOException {
        Path stored = copy("training.safetensors.checkpoint");
        // The screen is finished and ends the file. Its bias does not change a ranking, so it can carry a mark.
        byte[] bytes = Files.readAllBytes(stored);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putFloat(bytes.length - 4, 0.125f);
        Files.write(stored, bytes);
        Path out = folder.resolve("training.safetensors");
        Cli.run(
                        "train --code bch:15,7 --model compact --hidden 8 --batch 64 --samples 6400 --listwise 6400 --out {}",
                        out)
                .ok();
        Model found = Models.read(out);
        Model released = Models.read(Observed.RELEASE.resolve("resumed.safetensors"));
        released.tensor("screen.0.bias").data()[0] = 0.125f;
        assertThat(found.samples()).isEqualTo(released.samples());
        // Another CPU's matrix products round differently. The last bias gets no gradient from a listwise loss but that
        // noise.
        released.tensors().keySet().stream()
                .filter(name -> !name.equals("layers.1.bias"))
                .forEach(name -> assertThat(found.tensor(name).data())
                        .as(name)
                        .containsExactly(released.tensor(name).data(), within(2e-3f)));
    }

    @Test
    void aLaterVersionIsRefusedByName() throws IOException {
        Path later = Files.writeString(
                folder.resolve("r.json"),
                Files.readString(V1.resolve("results.json"))
                        .replace("\"format_version\" : 1", "\"format_version\" : 99"));
        Cli.run("plot {} --out {}", later, folder.resolve("p.svg")).refused("format version 99", "upgrade");
    }
}
