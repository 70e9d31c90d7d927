package org.perm2vec.internal.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.io.Json;

/** A sample of each format, as release 0.2.0 wrote it. Never write these files again. */
class StoredWorkTest {
    private static final Path STORED = Observed.SECOND.resolve("stored");

    @TempDir
    Path folder;

    private Path copy(String name) throws IOException {
        return Fixtures.copy(STORED.resolve(name), folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "csv", "txt"})
    void resultsPlotMergeAndGoOn(String extension) throws IOException {
        Path out = copy("results." + extension);
        if (!extension.equals("json")) {
            copy("results." + extension + ".state");
        }
        Cli.run("plot {} --out {}", out, folder.resolve("p.svg")).ok();
        String line = "simulate --code bch:15,7 --decoder near-ml --channel bsc --ebn0 2,4 --json --errors ";
        assertThat(Cli.run("merge {} --json", out).counts())
                .isEqualTo(Cli.run(line + 100).counts());
        Cli extended = Cli.run(line + "900 --out {}", out);
        assertThat(extended.err()).contains("2 begun").doesNotContain("kept as");
        assertThat(extended.counts()).isEqualTo(Cli.run(line + 900).counts());
    }

    @Test
    void aSimulationResumesToTheCountsOfTheRelease() throws IOException {
        copy("interrupted.json.checkpoint");
        Cli resumed = Cli.run(
                "simulate --code bch:127,64 --decoder near-ml --ebn0 1 --errors 1M --max-words 1000 --json --out {}",
                folder.resolve("interrupted.json"));
        assertThat(resumed.err()).contains("1 begun");
        assertThat(resumed.counts()).containsExactly("1000 100 2979");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"unfinished | --words 12 --shard-size 4", "affine | --group affine --sweep 8 --words 6"})
    void aDatasetKeepsItsShardAndBecomesAFreshOne(String name, String options) throws IOException {
        String line = "dataset --code bch:15,7 " + options + " --json --out {}";
        Path stored = copy(name);
        assertThat(Cli.run(line, stored).json().path("shards_kept").asInt()).isOne();
        Cli.run(line, folder.resolve("fresh")).ok();
        assertThat(Fixtures.digests(stored)).isEqualTo(Fixtures.digests(folder.resolve("fresh")));
    }

    @Test
    void aModelDecodesAsItDid() {
        JsonNode results = Cli.run(
                        "simulate --code bch:15,7 --group affine --ebn0 3 --errors 1M --max-words 4000 --json --weights {}",
                        STORED.resolve("affine.safetensors"))
                .json();
        assertThat(results.at("/points/0/word_errors").asInt()).isEqualTo(180);
    }

    @Test
    void aTrainingCheckpointHoldsItsModel() throws IOException {
        copy("wbp.safetensors.checkpoint");
        Path model = folder.resolve("exported.safetensors");
        Cli.run(
                        "train --code bch:15,7 --model wbp --samples 1G --out {} --export {}",
                        folder.resolve("wbp.safetensors"),
                        model)
                .ok();
        byte[] bytes = Files.readAllBytes(model);
        assertThat(Digests.of(Arrays.copyOfRange(bytes, bytes.length - 424, bytes.length)))
                .as("its 106 weights")
                .isEqualTo("79747f30c76b68ffa91994680e2b74557b981a70eb63b25875974ba2cfc2baf2");
    }

    /** No command reads these reports, so what counts is that a reader of the sample can read today's. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bench.json | bench latency --code bch:15,7 --batches 1 --seconds 0.01 --out $T/b.json",
                "reproduction.json | reproduce --quick --effort 0.01 --only top --out $T/r"
            })
    @Slow
    void aReportKeepsItsFormat(String name, String script) throws IOException {
        JsonNode sample = Json.parse(Files.readAllBytes(STORED.resolve(name)), name);
        JsonNode today = Observed.run(script + " --backend cpu --scorer cpu", folder);
        Set<String> pinned = new TreeSet<>();
        Set<String> keys = new TreeSet<>();
        Observed.addKeys(pinned, "", sample);
        Observed.addKeys(keys, "", today);
        assertThat(keys).containsAll(pinned);
        assertThat(today.get("format_version")).isEqualTo(sample.get("format_version"));
    }
}
