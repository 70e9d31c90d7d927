package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.Decoder;
import org.perm2vec.LinearCode;
import org.perm2vec.Progress;
import org.perm2vec.Simulation;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.release.Observed;

/** Results that are merged or drawn together must not pass for what they are not. */
class JoinedResultsTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    private Path simulate(String file, String options) {
        Path out = folder.resolve(file);
        Cli.run("simulate --code bch:15,7 --decoder min-sum --select none --errors 20 --out {} " + options, out)
                .ok();
        return out;
    }

    private static Cli merge(String options, Path... files) {
        return Cli.run("merge --json " + options
                + Arrays.stream(files).map(Path::toString).collect(Collectors.joining(" ")));
    }

    private static boolean isComplete(Cli run) {
        return run.json().path("complete").asBoolean();
    }

    @Test
    void aSumThatLacksAWholeJobNamesIt() {
        Path[] jobs = IntStream.range(0, 4)
                .mapToObj(job -> simulate(job + ".csv", "--ebn0 1:4:1 --shard " + job + "/4"))
                .toArray(Path[]::new);
        Path sum = folder.resolve("sum.json");
        Cli three = merge("--out " + sum + " ", jobs[0], jobs[1], jobs[3]);
        assertThat(isComplete(three)).isFalse();
        assertThat(three.err()).contains("job 2/4", "3.0 dB");
        assertThat(merge("", jobs[1]).err()).contains("jobs 0, 2, 3 of the 4");
        assertThat(isComplete(merge("", jobs))).isTrue();
        assertThat(isComplete(merge("", sum))).isFalse();
        assertThat(isComplete(merge("", sum, jobs[2]))).isTrue();
        assertThat(isComplete(merge("", sum, simulate("alone.json", "--ebn0 3"))))
                .isTrue();
        assertThat(isComplete(merge("", sum, simulate("seed.json", "--ebn0 3 --seed 2"))))
                .isFalse();
        assertThat(isComplete(merge("", sum, simulate("other.json", "--ebn0 5:8:1 --shard 2/4"))))
                .isFalse();
    }

    @Test
    void theJobsOfTheLastReleaseCountToo() {
        Path stored = Observed.SECOND.resolve("stored/job-0-of-2.json");
        assertThat(merge("", stored).err()).contains("job 1/2");
        Path rest = folder.resolve("r.json");
        Cli.run("simulate --code bch:15,7 --ebn0 1:2:1 --shard 1/2 --errors 20 --out {}", rest)
                .ok();
        assertThat(isComplete(merge("", stored, rest))).isTrue();
    }

    private List<String> legend(Path first, Path second) throws IOException {
        Path tex = folder.resolve("p.tex");
        Cli.run("plot {} {} --metric fer --out {}", first, second, tex).ok();
        return Pattern.compile("addlegendentry\\{\\{(.*)}}")
                .matcher(Files.readString(tex))
                .results()
                .map(entry -> entry.group(1).replace("{-}", "-"))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"json, false", "csv, false", "txt, false", "csv, true", "txt, true"})
    void aPlotTellsExperimentsApartByWhatDiffers(String extension, boolean withoutState) throws IOException {
        Path one = simulate("a." + extension, "--iterations 1 --ebn0 1,3");
        Path fifty = simulate("b." + extension, "--iterations 50 --ebn0 2,4");
        Path more = simulate("c." + extension, "--iterations 50 --ebn0 5 --seed 2");
        for (Path file : withoutState ? List.of(one, fifty, more) : List.<Path>of()) {
            Files.delete(Path.of(file + ".state"));
        }
        assertThat(legend(one, fifty)).containsExactly("iterations 1", "iterations 50");
        assertThat(legend(fifty, more)).containsExactly("bch:15,7 min-sum");
    }

    @Test
    void aFingerprintIsShownOnlyIfNothingElseDiffers() throws IOException {
        assertThat(legend(simulate("a.json", "--ebn0 1"), simulate("b.json", "--ebn0 2 --matrix cyclic")))
                .containsExactly("matrix systematic", "matrix cyclic");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mine", "bch:15,7 min-sum"})
    void oneLabelFromTheUserStillMakesOneCurve(String label) throws IOException {
        for (int iterations : new int[] {1, 50}) {
            Decoder.Builder decoder =
                    Decoder.builder(LinearCode.bch(15, 7)).decoder("min-sum").iterations(iterations);
            Simulation.builder(decoder)
                    .ebn0(iterations % 3)
                    .errors(5)
                    .label(label)
                    .out(folder.resolve(iterations + ".csv"))
                    .build()
                    .run(Progress.NONE);
        }
        assertThat(legend(folder.resolve("1.csv"), folder.resolve("50.csv"))).containsExactly(label);
    }

    @Test
    void aTraceAgainstAnotherAxisIsRefusedByItsName() {
        Cli.run("plot {} --out {}", CASES.resolve("bsc-trace.txt"), folder.resolve("p.svg"))
                .refused("against EP", "Eb/N0");
    }
}
