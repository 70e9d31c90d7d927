package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Graphs;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;
import org.perm2vec.internal.io.WordWriter;
import org.perm2vec.internal.option.MatrixForm;

/** The defaults of the LDPC families, other graphs, and guessing. */
class LdpcCommandsTest {
    private static final String SIMULATE = "simulate --ebn0 2 --max-words 512 --errors 1000 --json --code ";

    @TempDir
    Path folder;

    private Path graph(String name, ParityCheck h) throws IOException {
        MatrixFiles.write(folder.resolve(name), h);
        return folder.resolve(name);
    }

    private static int errors(Cli run) {
        return run.json().at("/points/0/word_errors").asInt();
    }

    private static double runs(Cli run) {
        return run.json().at("/points/0/mean_runs").asDouble();
    }

    @ParameterizedTest
    @CsvSource({
        "ccsds:128, none, 1",
        "'nr-ldpc:60,28 --select guess', guess, 16",
        "ccsds:128 --top 4, guess, 4",
        "ccsds:128 --drop-check 3 --group quasi-cyclic, adaptive, 1"
    })
    void theFamiliesHaveTheirOwnDefaults(String options, String select, int top) {
        Cli run = Cli.run(SIMULATE.replace("512", "1") + options);
        JsonNode settings = run.json().path("settings");
        assertThat(settings.path("iterations").asInt()).isEqualTo(50);
        assertThat(settings.path("select").asText()).isEqualTo(select);
        assertThat(settings.path("top").asInt()).isEqualTo(top);
        assertThat(run.json().path("matrix").asText()).isEqualTo("standard");
        assertThat(run.err()).doesNotContain("warning", "sparse");
    }

    @Test
    void aSparseFileGetsAHintUnlessItsIterationsAreChosen() throws IOException {
        Path sparse = graph("sparse.alist", Codes.named("ccsds:128").h());
        assertThat(Cli.run(SIMULATE + "{}", sparse)
                        .ok()
                        .err()
                        .lines()
                        .filter(line -> line.contains("try --iterations 50")))
                .hasSize(1);
        assertThat(Cli.run(SIMULATE + "{} --iterations 5", sparse).ok().err()).doesNotContain("--iterations");
        assertThat(Cli.run(
                                SIMULATE + "{} --select none",
                                graph("dense.alist", Codes.named("bch:31,16").h()))
                        .ok()
                        .err())
                .doesNotContain("--iterations");
    }

    @Test
    void shiftsHelpOnlyOnAGraphThatTheyChange() throws IOException {
        String line = SIMULATE + "nr-ldpc:132,66 --decoder min-sum --iterations 10 ";
        Cli same = Cli.run(line + "--select all");
        assertThat(same.err()).contains("cannot change the result", "--drop-check 0");
        assertThat(errors(same)).isEqualTo(errors(Cli.run(line + "--select none")));
        Cli dropped = Cli.run(line + "--select all --drop-check 0");
        assertThat(dropped.err()).doesNotContain("cannot change");
        assertThat(errors(dropped)).isLessThan(errors(same));
        Path file = graph("dropped.alist", Graphs.without(Codes.named("nr-ldpc:132,66"), 0));
        assertThat(Cli.run(line + "--select all --graph {}", file).counts()).isEqualTo(dropped.counts());
        assertThat(Cli.run("dataset --code ccsds:128 --words 2 --out {}", folder.resolve("data"))
                        .ok()
                        .err())
                .contains("cannot change the result");
    }

    @Test
    void eachPathRunsOnEachGraph() throws IOException {
        Path first = graph("a.alist", Codes.named("bch:31,16").h());
        Path second = graph("b.npy", Codes.named("bch:31,16", MatrixForm.CYCLIC).h());
        String line = SIMULATE + "bch:31,16 --select random --top 2 --graph {}";
        Cli alone = Cli.run(line, first);
        Cli both = Cli.run(line + " --graph {}", first, second);
        assertThat(errors(both)).isLessThan(Math.min(errors(alone), errors(Cli.run(line, second))));
        assertThat(runs(both)).isEqualTo(2 * runs(alone));
        assertThat(both.json().path("label").asText()).endsWith("2 graphs");

        String dataset = "dataset --code bch:31,16 --words 9 --ebn0 1 --out {} --graph {}";
        Cli.run(dataset, folder.resolve("a"), first).ok();
        Cli.run(dataset, folder.resolve("b"), second).ok();
        Cli.run(dataset + " --graph {}", folder.resolve("ab"), first, second).ok();
        BitSet either = labels("a");
        either.or(labels("b"));
        assertThat(labels("ab")).isEqualTo(either).isNotEqualTo(labels("a")).isNotEqualTo(labels("b"));
        Cli.run("train --model compact --data {} --out {}", folder.resolve("b"), folder.resolve("m.safetensors"))
                .refused("another code or decoder", "graph");
    }

    private BitSet labels(String dataset) throws IOException {
        return BitSet.valueOf(Files.readAllBytes(folder.resolve(dataset).resolve("labels-00000.npy")));
    }

    @Test
    void aGraphMustCheckTheCode() throws IOException {
        ParityCheck h = Codes.named("bch:15,7").h();
        Path wrong = graph("wrong.txt", new ParityCheck(15, new int[][] {h.row(0), h.row(1), {0, 1, 2}}));
        Cli.run(SIMULATE + "bch:15,7 --graph {}", wrong).refused("wrong.txt: row 2", "no check of bch:15,7");
        Cli.run(SIMULATE + "bch:31,16 --graph {}", wrong).refused("15 columns", "needs 31");
        Cli.run(SIMULATE + "bch:15,7 --graph {} --drop-check 0", wrong).refused("give one of them");
        Path right = graph("right.txt", h);
        Cli.run(SIMULATE + "bch:15,7 --graph {} --out {}", right, right).refused("right.txt");
        assertThat(MatrixFiles.read(new Location(right, null), "H").fingerprint())
                .isEqualTo(h.fingerprint());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ccsds:128 --drop-check 64 | 0 to 63",
                "bch:31,16 --decoder wbp --schedule layered | for bp and min-sum",
                "bch:31,16 --decoder wbp --drop-check 0 | for bp and min-sum",
                "bch:31,16 --decoder osd:1 --schedule layered | no effect",
                "bch:31,16 --decoder wbp --select guess | for bp and min-sum",
                "rm:2,5 --decoder sc --select guess | for bp and min-sum",
                "ccsds:128 --select guess --top 12 | power of two",
                "ccsds:128 --select guess --top 2048 | to 1024",
                "bch:7,4 --select guess --top 1024 | only 7",
                "ccsds:128 --select guess --group quasi-cyclic | permutes nothing"
            })
    void whatCannotBeMetIsRefused(String options, String cause) {
        Cli.run(SIMULATE + options).refused(cause);
    }

    @Test
    void weightsAreNotTrainedForAnotherSchedule() {
        Cli.run(
                        "train --model wbp --code bch:15,7 --schedule layered --samples 1 --out {}",
                        folder.resolve("m.safetensors"))
                .refused("for bp and min-sum");
    }

    @ParameterizedTest
    @CsvSource({
        "'nr-ldpc:128,64 --decoder min-sum', 8",
        "'ccsds:128 --schedule layered', 64",
        "'bch:31,16', 16",
        "'bch:26,11 --crc 0xb --drop-check 2', 32"
    })
    void guessingMendsOnlyTheWordsThatBpFailsOn(String options, int top) throws IOException {
        Code code = Codes.named(options.split(" ", -1)[0]);
        Path in = folder.resolve("in.npy");
        try (WordWriter out = new WordWriter(in, code.transmittedLength())) {
            out.write(
                    Fixtures.received(options.contains("crc") ? Fixtures.withCrc(code.name(), "0xb") : code, 2, 200),
                    200);
            out.commit();
        }
        String line = "decode --iterations 8 --in {} --out {} --report - --code " + options + " --select ";
        List<String> plain = Cli.run(line + "none", in, folder.resolve("a.txt"))
                .ok()
                .out()
                .lines()
                .toList();
        List<String> guessed = Cli.run(line + "guess --top " + top, in, folder.resolve("b.txt"))
                .ok()
                .out()
                .lines()
                .toList();
        List<String> before = Files.readAllLines(folder.resolve("a.txt"));
        List<String> after = Files.readAllLines(folder.resolve("b.txt"));
        int failed = 0;
        int mended = 0;
        for (int w = 0; w < 200; w++) {
            String[] status = guessed.get(w + 1).split(",", -1);
            if (plain.get(w + 1).startsWith(w + ",1")) {
                assertThat(guessed.get(w + 1)).isEqualTo(plain.get(w + 1));
            } else {
                failed++;
                mended += Integer.parseInt(status[1]);
                assertThat(Integer.parseInt(status[3])).isBetween(top < 32 ? 1 + top : 15, 1 + top);
            }
            // A word that no guess mends keeps the output of its first run.
            assertThat(after.get(w).equals(before.get(w)))
                    .isEqualTo(status[1].equals(plain.get(w + 1).split(",", -1)[1]));
        }
        assertThat(mended).isGreaterThan(failed / 4);
    }
}
