package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;

/** Ordinary input that is easily read as something else. */
class MistakesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    private Path file(String name, String content) throws IOException {
        return Files.writeString(folder.resolve(name), content.replace('/', '\n'));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "code --code bch:128,64 | ebch:128,64",
                "code --code Hamming:7,4 | as in bch:7,4",
                "simulate --code bch:7,4 --ebn0 2 3 | with commas and without spaces",
                "simulate --code bch:15,7 --select compact | --select adaptive needs no model",
                "simulate --code bch:7,4 --decoder osd:1 --devices 7 | --devices has no effect",
                "simulate --code bch:7,4 --select random --top 3k | --top 3000 is more",
                "dataset --code src/test/resources/cases/19-punctured.qc --codewords zero --words 9 --out {} | punctured"
            })
    void theseAreRefused(String line, String cause) {
        Cli.run(line, folder.resolve("out")).refused(cause);
    }

    @Test
    void aTableNamesTheCrc() {
        assertThat(Cli.run("simulate --code polar:32,8 --crc 0xe21 --ebn0 0 --errors 5")
                        .ok()
                        .out())
                .contains("CRC 0xe21");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "H = [[1,1,0,1,/0,1,0,0],/[0,1,1,0,/1,0,1,0]] | 8",
                "[[1 1 0 1 # half/  0 1 0 0]/ [0 1 1 0/  1 0 1 0]] | 8",
                "',0,1,2,3/0,1,1,0,0/1,0,0,1,1' | 4"
            })
    void theseMatricesHaveTwoRows(String content, int n) throws IOException {
        assertThat(MatrixFiles.read(new Location(file("h", content), null), "H"))
                .returns(2, ParityCheck::rows)
                .returns(n, ParityCheck::n);
    }

    @Test
    @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aLongLiteralIsRead() throws IOException {
        String row = "[" + "0, ".repeat(799) + "1]";
        Path json = file("h.json", "[" + (row + ", ").repeat(599) + row + "]");
        assertThat(MatrixFiles.read(new Location(json, null), "H").rows()).isEqualTo(600);
    }

    @Test
    void anIndexIsNoWordInColumnsEither() throws IOException {
        Path in = file("in.csv", ",a,b/0,-3,3/1,3,-3/2,-3,-3/3,-3,3/4,-3,-3/5,3,3/6,3,3");
        Cli.run("decode --code bch:7,4 --transpose --in {} --out {}", in, folder.resolve("out.txt"))
                .ok();
        assertThat(folder.resolve("out.txt"))
                .hasSameTextualContentAs(CASES.resolve("03-octave-llr-and-sent.expected.txt"));
    }

    @Test
    void wideMessagesAreNotReadAsBytes() throws IOException {
        Path in = Files.write(folder.resolve("m.i32"), new byte[16]);
        Cli.run("encode --code bch:7,4 --in {} --out {}", in, folder.resolve("out.txt"))
                .refused("--in-format");
    }

    @Test
    void anArrayThatCannotBeReadIsNotPassedOverForAnother() throws IOException {
        Path archive = folder.resolve("a.npz");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
            for (String name : List.of("rx", "tx")) {
                zip.putNextEntry(new ZipEntry(name + ".npy"));
                zip.write(DecodeTest.npy(name.equals("rx") ? "<c8" : "<f8", false, "1, 7", ByteBuffer.allocate(56)));
            }
        }
        String line = "decode --code bch:7,4 --in {} --out {}";
        Cli.run(line, archive, folder.resolve("out.txt")).refused("[rx, tx]");
        Cli.run(line, archive + ":rx", folder.resolve("out.txt")).refused("array.real");
    }

    @Test
    void aStructDoesNotDisplaceThePlainVariable() throws IOException {
        String matrix = "# type: matrix/# rows: 1/# columns: %d/ %s///";
        Path saved = file(
                "saved.txt",
                "# name: rx/" + matrix.formatted(7, "3 3 3 3 3 3 3")
                        + "# name: results/# type: scalar struct/# ndims: 2/ 1 1/# length: 1/# name: y/"
                        + matrix.formatted(7, "-3 -3 -3 -3 -3 -3 -3"));
        Path out = folder.resolve("out.txt");
        Cli.run("decode --code bch:7,4 --in {} --out {}", saved, out).ok();
        assertThat(out).hasContent("0 0 0 0 0 0 0");
        Cli.run("decode --code bch:7,4 --in {} --out {}", saved + ":results.y", out)
                .ok();
        assertThat(out).hasContent("1 1 1 1 1 1 1");
    }

    @Test
    void aPlotOfTwoKindsOfBerSaysSo() {
        List<Path> results = List.of(folder.resolve("a.json"), folder.resolve("b.txt"));
        results.forEach(
                out -> Cli.run("simulate --code bch:7,4 --ebn0 1 --out {}", out).ok());
        assertThat(Cli.run("plot {} {} --out {}", results.getFirst(), results.getLast(), folder.resolve("p.tex"))
                        .ok()
                        .err())
                .contains("information bits");
    }
}
