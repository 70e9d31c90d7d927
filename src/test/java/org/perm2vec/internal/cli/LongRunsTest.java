package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.dataset.ShardRunner;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.job.Cluster;
import org.perm2vec.internal.option.Sampling;
import org.perm2vec.internal.request.HardwareChoice;
import org.perm2vec.internal.simulate.CurveFiles;
import org.perm2vec.internal.simulate.RangeRunner;
import org.perm2vec.internal.simulate.Tally;

/** Results that are extended, interrupted, split and merged. */
class LongRunsTest {
    private static final String SIMULATE = "simulate --code bch:15,7 --select random --json ";

    @TempDir
    Path folder;

    private static Cli simulate(String options, Object... values) {
        return Cli.run(SIMULATE + options, values).ok();
    }

    /** The words that a command decodes. */
    private static long work(String options, Object... values) {
        AtomicLong words = new AtomicLong();
        Cluster counting = new Cluster() {
            @Override
            public RangeRunner ranges(DecoderSpec spec, HardwareChoice hardware, Monitor monitor) {
                RangeRunner local = Cluster.LOCAL.ranges(spec, hardware, monitor);
                return new RangeRunner(
                        ranges -> {
                            List<Tally> tallies = local.step().apply(ranges);
                            tallies.forEach(tally -> words.addAndGet(tally.words()));
                            return tallies;
                        },
                        local.width(),
                        local.taper(),
                        local.stepSeconds(),
                        local.describe(),
                        local.release());
            }

            @Override
            public ShardRunner shards(DecoderSpec spec, HardwareChoice hardware, Monitor monitor) {
                return Cluster.LOCAL.shards(spec, hardware, monitor);
            }
        };
        Cli.on(counting, SIMULATE + options, values).ok();
        return words.get();
    }

    @ParameterizedTest
    @CsvSource({"plain, json", "stratified, json", "plain, csv", "stratified, txt"})
    void anyOrderOfBudgetsGivesTheCountsOfFreshRuns(String sampling, String extension) throws IOException {
        Path out = folder.resolve("r." + extension);
        Random random = new Random(sampling.hashCode() + extension.hashCode());
        List<String> asked = new ArrayList<>();
        for (int i = 0; i < 14; i++) {
            String options = "--sampling " + sampling + " --ebn0 "
                    + List.of("2", "4,2", "2:4").get(random.nextInt(3)) + " --errors " + (1 + random.nextInt(400))
                    + " --max-words " + (1 + random.nextInt(6000));
            assertThat(simulate(options + " --out {}", out).counts())
                    .as(options)
                    .isEqualTo(simulate(options).counts());
            asked.add(options);
        }
        asked.forEach(options ->
                assertThat(work(options + " --out {}", out)).as(options).isZero());
        assertThat(Fixtures.digests(folder).keySet())
                .noneMatch(name -> name.contains("old") || name.contains("checkpoint"));
    }

    @Test
    void aLargerBudgetDoesOnlyWhatIsNew() {
        Path out = folder.resolve("r.json");
        String plain = "--ebn0 3 --errors 1M --out {} --max-words {}";
        assertThat(work(plain, out, 1000)).isEqualTo(1000);
        assertThat(work(plain, out, 2500)).isEqualTo(1500);
        String stratified = "--sampling stratified " + plain;
        assertThat(work(stratified, out, 10_000)).isEqualTo(10_000);
        // The last round was cut short, and a round adds a quarter at most.
        assertThat(work(stratified, out, 12_000)).isBetween(2001L, 4100L);
    }

    @Test
    void aSmallerRunKeepsItsWorkBesideALargerOne() {
        Path out = folder.resolve("r.json");
        String line = "--ebn0 3 --errors 1M --out {} --max-words {}";
        simulate(line, out, 9000);
        simulate(line + " --max-seconds 1e-9", out, 5000);
        assertThat(work(line, out, 5000)).isBetween(1L, 4999L);
    }

    @Test
    void aTableThatWasSavedAgainKeepsItsWork() throws IOException {
        Path out = folder.resolve("r.csv");
        String line = "--ebn0 3 --errors 1M --out {} --max-words {}";
        simulate(line, out, 1000);
        Files.writeString(out, Files.readString(out).replace("\n", "\r\n"));
        assertThat(work(line, out, 1500)).isEqualTo(500);
    }

    @Test
    void aSumThatLacksAJobIsPartial() {
        Path out = folder.resolve("r.json");
        simulate("--ebn0 3 --shard 1/2 --out {}", out);
        assertThat(Cli.run("merge {} --json", out).json().path("complete").asBoolean())
                .isFalse();
    }

    @Test
    void anErrorLimitThatIsMetWithinABlockRunsToItsEnd() {
        Path out = folder.resolve("r.json");
        int errors = simulate("--ebn0 0 --max-words 200 --out {}", out)
                .json()
                .path("points")
                .path(0)
                .path("word_errors")
                .asInt();
        assertThat(simulate("--ebn0 0 --errors {} --out {}", errors, out)
                        .counts()
                        .getFirst())
                .startsWith("256 ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "csv"})
    void anotherExperimentIsKeptBesideItsReplacement(String extension) throws IOException {
        Path out = Files.copy(
                Path.of("src/test/resources/formats/v1/results." + extension), folder.resolve("r." + extension));
        String released = Files.readString(out);
        assertThat(simulate("--ebn0 1 --out {}", out).err()).contains("kept as", ".old-1");
        String first = Files.readString(out);
        simulate("--ebn0 1 --seed 2 --out {}", out);
        assertThat(Path.of(out + ".old-1")).hasContent(released);
        assertThat(Path.of(out + ".old-2")).hasContent(first);
        assertThat(Cli.run("merge {} {} --json", out, out + ".old-2")
                        .json()
                        .path("settings")
                        .path("seeds"))
                .hasSize(2);
    }

    @Test
    @Slow
    void anInterruptWritesThePointsSoFar() throws Exception {
        Path out = folder.resolve("r.csv");
        Path plot = folder.resolve("p.png");
        String line =
                "simulate --code bch:15,7 --select none --ebn0 1,14 --max-words {} --errors {} --out {} --plot {}";
        Process process = Cli.process(Cli.QUICK, line, "1e12", 500, out, plot).start();
        // The second point never ends, so the signal cannot fall between the two.
        File checkpoint = AtomicFile.checkpointOf(out).toFile();
        Fixtures.await(() -> checkpoint.exists() && contentOf(checkpoint).contains("\"ebn0_db\" : 14.0"), process);
        // The JVM treats this signal as it treats Ctrl-C.
        process.toHandle().destroy();
        Cli stopped = Cli.finish(process);
        assertThat(stopped.out()).contains("(partial)");
        assertThat(stopped.err()).contains("resumes");
        assertThat(CurveFiles.read(out).label()).endsWith("(partial)");
        assertThat(plot).isNotEmptyFile();
        Cli.run(line + " --seed 2", 10, 10, out, plot).refused("other settings", "seed is 1");
        assertThat(Cli.run(line, 20_000, 501, out, plot).ok().err()).contains("resuming");
        assertThat(CurveFiles.read(out).label()).doesNotContain("partial");
    }

    @ParameterizedTest
    @CsvSource({"7, 30001", "64, 5000", "3, 100"})
    void jobsThatSplitPointsAddUpToTheWholeRun(int jobs, int words) {
        String options = "--ebn0 1,3 --errors 1M --max-words " + words;
        String files = IntStream.range(0, jobs)
                .mapToObj(job -> {
                    Path out = folder.resolve(job + ".json");
                    simulate(options + " --shard {} --out {}", job + "/" + jobs, out);
                    return out.toString();
                })
                .collect(Collectors.joining(" "));
        JsonNode merged = Cli.run("merge --json " + files).json().path("points");
        JsonNode whole = simulate(options).json().path("points");
        for (String key : List.of("words", "bit_errors", "ber_low", "fer_high", "mean_runs")) {
            assertThat(merged.findValues(key)).as(key).isEqualTo(whole.findValues(key));
        }
    }

    @ParameterizedTest
    @EnumSource(Sampling.class)
    void seedsAddUpAndNoWordCountsTwice(Sampling sampling) {
        String options = "--sampling " + sampling + " --ebn0 {} --seed {} --out {}";
        Path a = folder.resolve("a.json");
        Path b = folder.resolve("b.txt");
        Path sum = folder.resolve("sum.csv");
        JsonNode first = simulate(options, "3,4", 1, a).json().path("points").path(0);
        JsonNode second = simulate(options, "2,3", 2, b).json().path("points").path(1);
        JsonNode points =
                Cli.run("merge {} {} --json --out {}", a, b, sum).json().path("points");
        assertThat(points.findValuesAsText("ebn0_db")).containsExactly("2.0", "3.0", "4.0");
        JsonNode both = points.path(1);
        assertThat(both.path("words").asLong())
                .isEqualTo(first.path("words").asLong() + second.path("words").asLong());
        ToDoubleFunction<JsonNode> width = point ->
                point.path("fer_high").asDouble() - point.path("fer_low").asDouble();
        assertThat(width.applyAsDouble(both))
                .isCloseTo(width.applyAsDouble(first) / Math.sqrt(2), withinPercentage(15));
        Cli.run("merge {} {}", sum, b).refused("same words", "seed 2");
        Cli.run("merge {} {}", a, a).refused("twice");
        Path part = folder.resolve("part.json");
        simulate(options + " --shard 1/2", 3, 1, part);
        Cli.run("merge {} {}", a, part).refused("same words");
        assertThat(Cli.run("merge {}", part).ok().err()).contains("1 of the 2 parts");
        simulate(options + " --iterations 4", 3, 3, b);
        Cli.run("merge {} {}", a, b).refused("another experiment", "iterations");
        Cli.run("merge {} src/test/resources/formats/v1/results.json", a).refused("version 1");
    }

    @Test
    void aPointEndsByTimeAndAGridByItsFer() {
        Path out = folder.resolve("r.json");
        String timed = "--ebn0 15 --max-words 1e15 --max-seconds 0.2 --out {}";
        assertThat(simulate(timed, out).json().findValuesAsText("stopped_by")).containsExactly("time");
        assertThat(work(timed, out)).isZero();
        JsonNode points = simulate("--ebn0 0:12:2 --min-fer 0.05").json().path("points");
        assertThat(points.valueStream().map(point -> point.path("fer").asDouble() < 0.05))
                .containsOnlyOnce(true)
                .endsWith(true);
    }
}
