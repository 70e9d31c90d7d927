package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;

/** Matrices as they are published or left in a workspace, and inputs that must be refused at once. */
class MatrixFormsTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    private Path file(String content) throws IOException {
        return Files.writeString(folder.resolve("h.txt"), content.replace('/', '\n'));
    }

    private static String fingerprint(Path file, String options) {
        return Cli.run("code --json --code {}" + options, file)
                .json()
                .path("h_fingerprint")
                .asText();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 3 5/2 4 6/1 2 3/4 5 6/1 4 6/2 3 5/1 2 6/3 4 5/2 5 6 | ''",
                "The rows of each column//0,2,4/1,3,5/0,1,2/3,4,5/0,3,5/1,2,4/0,1,5/2,3,4/1,4,5 | ''",
                "{1, 3, 5},/{2, 4, 6},/{1, 2, 3},/{4, 5, 6},/{1, 4, 6},/{2, 3, 5},/{1, 2, 6},/{3, 4, 5},/{2, 5, 6} | ''",
                "1 3 5 7 0/2 3 6 7 9/1 3 6 8 0/2 4 5 8 0/1 4 6 8 9/2 4 5 7 9 | ' --transpose'"
            })
    void listsWithNoHeaderAreAMatrix(String content, String options) throws IOException {
        assertThat(fingerprint(file(content), options))
                .isEqualTo(fingerprint(CASES.resolve("column-lists.expected.txt"), ""));
    }

    @Test
    void aFirstListThatCountsIsNoHeading() throws IOException {
        assertThat(Cli.run("code --json --code {}", file("1 2 3 4/1 2 3 5/1 2 4 5/1 3 4 5/2 3 4 5/1 2 5/3 4 5"))
                        .json()
                        .path("n")
                        .asInt())
                .isEqualTo(7);
    }

    @Test
    void anAlistWithoutWeightsIsNotTakenForLists() throws IOException {
        String alist =
                Files.readString(CASES.resolve("14-no-weight-lines.alist")).strip();
        assertThat(Cli.run("code --code {}", file(alist)).ok().err()).isEmpty();
        Cli.run("code --code {}", file("4 3/2 3/1 2/2 3/1 3/1 2/1 3 4/1 2 4")).refused("h.txt line");
    }

    @Test
    void aFileThatCouldBeReadInTwoWaysSaysSo() throws IOException {
        Path both = file("3 2 4/1 2 3/1 4 2");
        Cli run = Cli.run("code --json --code {}", both);
        assertThat(run.err()).contains("warning", "two ways");
        assertThat(run.json().path("n").asInt()).isEqualTo(12);
        assertThat(Cli.run("code --code {}", Files.move(both, folder.resolve("h.qc")))
                        .ok()
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "H = [1, 1, 0, 1, 1, 0, 0; .../ 1, 0, 1, 1, 0, 1, 0; .../ 0, 1, 1, 1, 0, 0, 1];",
                "H = .../[1 1 0 1 ... % first/ 1 0 0/1 0 1... second/1 0 1 0; 0 1 1 .../1 0 0 1];",
                "[info] n = 7 .../1 1 0 1 1 0 0/1 0 1 1 0 1 0/0 1 1 1 0 0 1",
                "H = [ .../1 1 0 1 1 0 0;.../1 0 1 1 0 1 0;.../0 1 1 1 0 0 1 .../];"
            })
    void threeDotsContinueALineOfMatlab(String content) throws IOException {
        String plain = fingerprint(file("1101100/1011010/0111001"), "");
        assertThat(fingerprint(file(content), ""))
                .isEqualTo(plain)
                .isEqualTo(fingerprint(CASES.resolve("continued.m"), ""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[[1 1 0 1]/ [0 1 1 0]/ .../ [1 0 0 1]]",
                "[[1 1 .../ 0 1]/ [0 1 .../ 1 0]]",
                "1 1 0 1/.../0 1 1 0"
            })
    void threeDotsThatLeaveValuesOutAreRefused(String content) throws IOException {
        Cli.run("code --code {}", file(content)).refused("...");
    }

    @Test
    void aLargeStructBesideTheMatrixIsNotLoaded() throws IOException {
        assertThat(Cli.fork(List.of("-Xmx128m"), "code --code {}", CASES.resolve("workspace.mat"))
                        .ok()
                        .out())
                .contains("15, 7");
    }

    @Test
    void topOneRunsOnAFileThatHasNoModel() {
        String line = "simulate --code " + CASES + "/extended-16-7.npy --ebn0 2 --json ";
        Cli run = Cli.run(line + "--top 1");
        assertThat(run.counts()).isEqualTo(Cli.run(line + "--select none").counts());
        assertThat(run.err()).contains("runs BP once");
        Cli.run(line + "--top 1 --select compact").refused("no compact model");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "code --code {}",
                "decode --code bch:7,4 --in {} --out -",
                "decode --code bch:7,4 --transpose --in {} --out -"
            })
    void endlessTitlesAreRefused(String line) throws IOException {
        Path titles = folder.resolve("titles.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(titles))) {
            out.write("a title\n".repeat(100_000).getBytes(StandardCharsets.US_ASCII));
        }
        Cli run = Cli.run(line, titles);
        run.refused("line 1001", "titles");
        assertThat(run.err().lines()).hasSize(1);
    }

    @Test
    void anArchivePastTheLimitNamesItInASmallHeap() throws IOException {
        Path archive = folder.resolve("llr.npz");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
            zip.setLevel(Deflater.BEST_SPEED);
            zip.putNextEntry(new ZipEntry("llr.npy"));
            String header = "{'descr': '|i1', 'fortran_order': False, 'shape': (20971520, 7), }\n";
            zip.write(
                    ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(StandardCharsets.ISO_8859_1));
            byte[] ones = new byte[7 << 20];
            Arrays.fill(ones, (byte) 1);
            for (int part = 0; part < 20; part++) {
                zip.write(ones);
            }
        }
        Cli.fork(List.of("-Xmx64m"), "decode --code bch:7,4 --in {} --out -", archive)
                .refused("134217728", ".npy");
    }

    @Test
    void permutationsThatPreserveTheGraphAreRefusedBeforeTraining() throws IOException {
        Path shift = Files.writeString(folder.resolve("p.txt"), "1 2 0 4 5 3 7 8 6 10 11 9");
        Path code = Files.writeString(folder.resolve("h.qc"), "4 2 3\n0 0 0 -1\n0 1 2 0\n");
        Cli.run(
                        "train --model compact --minutes 0.01 --code {} --automorphisms {} --out {}",
                        code,
                        shift,
                        folder.resolve("m"))
                .refused("preserve the Tanner graph", "every BP run on a word is the same");
    }
}
