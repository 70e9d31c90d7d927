package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.option.Sampling;
import org.perm2vec.internal.simulate.CurveFiles;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Stop;
import org.perm2vec.internal.simulate.Tally;

/** Pipes, terminals and slips of the hand. */
class EverydayTest {
    @TempDir
    Path folder;

    @Test
    void aFailedWriteIsAnError() throws IOException {
        File full = new File("/dev/full");
        Fixtures.assume(full.exists(), "this system has no /dev/full");
        Cli run = Cli.finish(Cli.process(Cli.QUICK, "code --code bch:7,4 --json")
                .redirectOutput(full)
                .start());
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("cannot write to standard output");
    }

    @Test
    @Timeout(120)
    @Slow
    void aClosedPipeStopsTheRunWithItsWorkSaved() throws Exception {
        Path out = folder.resolve("r.json");
        Process process = Cli.process(
                        Cli.QUICK, "simulate --code bch:7,4 --select none --ebn0 30 --max-words 1e15 --out {}", out)
                .start();
        try {
            Fixtures.await(() -> Files.exists(AtomicFile.checkpointOf(out)), process);
            process.getInputStream().close();
            assertThat(process.waitFor()).isEqualTo(1);
            assertThat(process.errorReader().lines()).anyMatch(line -> line.contains("standard output was closed"));
            assertThat(CurveFiles.read(out).label()).endsWith("(partial)");
        } finally {
            process.destroyForcibly();
        }
    }

    @ParameterizedTest
    @CsvSource({"0:1:6, 0:6:1", "-2:0.5:3, -2:3:0.5", "2:0.5:6, 2:6:0.5"})
    void matlabsOrderIsRespelled(String typed, String meant) {
        String line = "simulate --code bch:7,4 --max-words 1 --ebn0={}";
        assertThat(Cli.run(line, typed).err()).contains(meant);
        assertThat(Cli.run(line, meant).ok().err()).doesNotContain("warning");
    }

    @Test
    void nothingWrapsInEightyColumns() {
        Plan plan =
                Plan.of(Fixtures.spec("bch:255,163", "osd:2", "none", 1), EbN0Grid.at(-10), 1, Sampling.PLAIN, 1, 1);
        RateTable table = new RateTable(plan.experiment(), 80);
        Tally huge = new Tally(123_456_789_012_345L, 987_654_321, 0, 0, 0, 123, 0, 0, 0);
        List<String> lines = new ArrayList<>(table.head("a decoder with a very long name", "some hardware ".repeat(9)));
        lines.add(table.row(new Point(plan.experiment(), -10, List.of(huge), List.of(), 1, Stop.WORDS)));
        assertThat(lines).allMatch(line -> line.length() < 80);
        // sqrt(255 / (2 * 163 * 0.1))
        assertThat(lines.getLast()).contains("2.797");
        assertThat(table.legend()).contains("w: word limit");
    }

    @Test
    void helpTakesACommand() {
        assertThat(Cli.run("help simulate").ok().out())
                .isEqualTo(Cli.run("simulate --help").out());
        assertThat(Cli.run("help").ok().out()).contains("merge");
        Cli.run("help simulat").refused("simulate");
    }

    @Test
    void aRerunClearsWhatAKillLeftButNotALiveFile() throws Exception {
        Path out = folder.resolve("words.txt");
        Path in = Files.writeString(folder.resolve("llr.txt"), "1 -2 3 4 5 6 7\n");
        String line = "decode --code bch:7,4 --in {} --out {}";
        Process killed = Cli.process(Cli.QUICK, line, "-", out).start();
        try {
            killed.getOutputStream().write(Files.readString(in).repeat(20_000).getBytes(StandardCharsets.UTF_8));
            killed.getOutputStream().flush();
            // A writer has claimed its file by the time that it writes.
            Fixtures.await(
                    () -> folder.toFile()
                                    .listFiles(file -> file.getName().endsWith(AtomicFile.SUFFIX) && file.length() > 0)
                                    .length
                            > 0,
                    killed);
            Cli.run(line, in, out).ok();
            assertThat(Fixtures.digests(folder)).hasSize(3);
        } finally {
            killed.destroyForcibly().waitFor();
        }
        Cli.run(line, in, out).ok();
        assertThat(Fixtures.digests(folder)).containsOnlyKeys("llr.txt", "words.txt");
    }
}
