package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.release.Observed;

/** What near-ml gives on the codes and channels that are hard for it, what it says, and what becomes of its earlier work. */
class NearMlCommandsTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    private static final Path STORED = Observed.SECOND.resolve("stored");
    private static final String POLAR = "--code " + CASES + "/polar-256-12-G.txt --generator --encoding systematic ";
    private static final String HARD = "--code bch:127,43 --channel bsc --ebn0 3 ";
    private static final String RAN_OUT = "searches ran out of budget";

    private static JsonNode point(String options) {
        Cli run = Cli.run("simulate --decoder near-ml --json " + options);
        assertThat(run.err()).doesNotContain("warning");
        return run.json().at("/points/0");
    }

    @Test
    void hardDecisionsDecodeAsTheAlgebraicDecoderDecodesThem() throws IOException {
        Path out = folder.resolve("o.txt");
        Cli.run(
                        "decode --code bch:127,64 --bit-order msb-first --decoder near-ml --in {} --out {}",
                        CASES.resolve("ten-errors.txt"),
                        out)
                .ok();
        assertThat(out).hasSameTextualContentAs(CASES.resolve("ten-errors.expected.txt"));
        assertThat(point("--code bch:255,131 --channel bsc --ebn0 6 --max-words 400")
                        .path("word_errors")
                        .asInt())
                .isZero();
    }

    @Test
    @Slow
    void aLargeDistanceLeavesNoErrorFloor() {
        assertThat(point(POLAR + "--ebn0 5 --max-words 10000")
                        .path("word_errors")
                        .asInt())
                .isOne();
        JsonNode longer = point(POLAR.replace("12-G", "20-G") + "--ebn0 4 --max-words 1000");
        assertThat(longer.path("fer").asDouble())
                .isEqualTo(longer.path("ml_lower_bound").asDouble());
        // Release 0.2.0 made 2 errors in 100 words, and maximum likelihood makes 1 in 1,000.
        JsonNode reedMuller = Cli.run("simulate --code rm:2,8 --decoder near-ml --ebn0 2 --max-words 1500 --json")
                .json();
        assertThat(reedMuller.at("/points/0/fer_low").asDouble()).isLessThan(1.5e-3);
    }

    @Test
    void aSimulationWarnsWhereItCannotComeNearMl() {
        Path out = folder.resolve("r.csv");
        String line = "simulate " + HARD + "--decoder near-ml --max-words 20 --json --out {}";
        Cli first = Cli.run(line, out);
        assertThat(first.err()).contains("warning: at 3.0 dB", RAN_OUT, "ties counted");
        assertThat(first.json().at("/points/0/searches_out_of_budget").asInt()).isPositive();
        assertThat(Cli.run(line, out).err()).contains("1 are finished", RAN_OUT);
        assertThat(Cli.run("merge {}", out).ok().err()).contains(RAN_OUT);
    }

    /** Most of this code's errors on hard decisions are ties, which the bound itself leaves out. */
    @Test
    void tiesDrawNoWarning() {
        JsonNode point = point("--code ebch:64,24 --channel bsc --ebn0 4 --errors 40");
        assertThat(point.path("searches_out_of_budget").asInt()).isPositive();
        assertThat(point.path("ml_lower_bound").asDouble())
                .isLessThan(0.7 * point.path("fer").asDouble());
    }

    @Test
    void labellingAndDecodingCountTheSameSearches() {
        Path data = folder.resolve("d");
        Cli made = Cli.run("dataset " + HARD + "--labels ml --words 20 --shard-size 12 --json --out {}", data);
        int searches = made.json().path("searches_out_of_budget").asInt();
        assertThat(made.err()).contains(searches + " of 20 " + RAN_OUT);
        for (String shard : List.of("llr-00000.npy", "llr-00001.npy")) {
            Cli decoded = Cli.run(
                    "decode --code bch:127,43 --decoder near-ml --json --in {} --out {}",
                    data.resolve(shard),
                    folder.resolve("o.npy"));
            assertThat(decoded.err()).contains(RAN_OUT);
            searches -= decoded.json().path("searches_out_of_budget").asInt();
        }
        assertThat(searches).isZero();
    }

    @Test
    void correctedResultsAreKeptAsideAndNeverAdded() throws IOException {
        Path out = Fixtures.copy(STORED.resolve("polar.json"), folder);
        Path code = Files.copy(CASES.resolve("polar-256-12-G.txt"), folder.resolve("9-polar-256-12-G.txt"));
        Cli again = Cli.run(
                "simulate --code {} --generator --decoder near-ml --ebn0 5 --max-words 10000 --json --out {}",
                code,
                out);
        assertThat(again.counts().getFirst()).startsWith("10000 1 ");
        assertThat(again.err()).contains("since been corrected", "polar.json.old-1");
        Path kept = folder.resolve("polar.json.old-1");
        assertThat(kept).hasSameBinaryContentAs(STORED.resolve("polar.json"));
        assertThat(Cli.run("merge {} --json", kept).counts().getFirst()).startsWith("10000 59 ");
        Cli.run("merge {} {}", kept, out).refused("since been corrected");
        Cli.run("merge {} {}", out, kept).refused("since been corrected");
        Cli.run("plot {} {} --out {}", kept, out, folder.resolve("p.tex")).ok();
        assertThat(folder.resolve("p.tex")).content().contains("{{not corrected}}", "{{corrected}}");
    }

    @Test
    void aCorrectedCheckpointIsKeptAside() throws IOException {
        Fixtures.copy(STORED.resolve("hard.json.checkpoint"), folder);
        String line =
                "simulate --code bch:127,64 --decoder near-ml --channel bsc --ebn0 5 --errors 1M --max-words 300 --json";
        Cli again = Cli.run(line + " --out {}", folder.resolve("hard.json"));
        assertThat(again.err()).contains("since been corrected").doesNotContain("resuming");
        assertThat(again.counts()).isEqualTo(Cli.run(line).counts());
        assertThat(folder.resolve("hard.json.checkpoint.old-1"))
                .hasSameBinaryContentAs(STORED.resolve("hard.json.checkpoint"));
    }

    @Test
    void aCorrectedDatasetIsSoundAndIsKeptAside() throws IOException {
        Path data = Fixtures.copy(STORED.resolve("polar"), folder);
        Cli.run("dataset --check {}", data).ok();
        String line = "dataset " + POLAR + "--labels ml --ebn0 4 --words 9 --json --out {}";
        assertThat(Cli.run(line, data).ok().err()).contains("since been corrected", "polar.old-1");
        assertThat(Fixtures.digests(folder.resolve("polar.old-1")))
                .containsAllEntriesOf(Fixtures.digests(STORED.resolve("polar")));
        assertThat(Cli.run(line, data).json().path("shards_kept").asInt()).isOne();
    }
}
