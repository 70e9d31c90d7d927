package org.perm2vec.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.code.ParityCheck;

class MatrixFilesTest {
    private static final String HAMMING =
            "7 3\n3 4\n1 1 2 1 2 2 3\n4 4 4\n1 0 0\n2 0 0\n1 2 0\n3 0 0\n1 3 0\n2 3 0\n1 2 3\n1 3 5 7\n2 3 6 7\n4 5 6 7\n";

    @TempDir
    Path folder;

    private ParityCheck read(String content) throws IOException {
        return MatrixFiles.read(new Location(Files.writeString(folder.resolve("h"), content), null), "H");
    }

    @ParameterizedTest
    @CsvSource({
        "BCH_63_36_5_strip.alist,27,63,27,486,5909,431", "BCH_63_45_3_strip.alist,18,63,18,432,7251,521",
                "BCH_63_45_3_strip.txt,18,63,18,432,7251,521",
        "BCH_127_64_10_strip.alist,63,127,63,2142,138779,5749", "BCH_N31_K16.txt,15,31,15,120,172,29",
                "Hopt_BCH_63_36_5_384ones.alist,27,63,27,384,1775,193",
        "Hopt_BCH_63_45_3_288ones.alist,18,63,18,288,1048,100", "chenye_BCH_H_63_45.txt,63,63,18,1512,72954,2316",
                "CCSDS_ldpc_n128_k64.alist,64,128,64,512,0,0",
        "LDPC_N49_K24.alist,28,49,25,196,0,0", "POLAR_N64_K32.txt,32,64,32,576,16696,3040",
                "RM_H_63_42.txt,63,63,21,1008,12348,392",
        "MACKAY_N96_K48.alist,48,96,48,288,0,0", "960.720.a.txt,240,960,240,3400,240,2",
                "N648_R12.qc,324,648,324,2376,0,0",
        "10GBPS-ETHERNET_1723_2048.alist,384,2048,325,12288,0,0", "WIMAX_288_576.alist,288,576,288,1824,0,0",
                "bch.63.45.mat,18,63,18,368,5349,511",
        "rm.32.16.mat,16,32,16,192,2095,550"
    })
    void publicMatricesGiveTheirKnownFigures(String name, int rows, int n, int rank, int ones, int cycles, int most) {
        JsonNode code = Cli.run("code --json --code {}", Fixtures.reference("matrices/" + name))
                .json();
        assertThat(Stream.of("rows", "n", "k", "ones", "four_cycles", "max_four_cycles_per_column")
                        .map(key -> code.path(key).asInt()))
                .containsExactly(rows, n, n - rank, ones, cycles, most);
    }

    @ParameterizedTest
    @ValueSource(strings = {"alist", "npy", "csv", "txt"})
    void anExportedMatrixFindsItsBundledModel(String extension) {
        Path h = folder.resolve("h." + extension);
        Path g = folder.resolve("g." + extension);
        Cli.run("code --code bch:31,16 --out {} --generator-out {}", h, g).ok();
        String line = "simulate --select compact --ebn0 2 --errors 20 --json --code {}";
        assertThat(Cli.run(line, h).counts())
                .isEqualTo(Cli.run(line, "bch:31,16").counts())
                .isEqualTo(Cli.run(line + " --generator", g).counts());
    }

    static Stream<String> dialects() {
        return Stream.of(
                HAMMING.replace(" 0", ""),
                HAMMING.replace(" ", "\t").replace("\n", "\r\n\r\n"),
                "# Hamming\n" + HAMMING.strip(),
                HAMMING.substring(0, HAMMING.indexOf("1 3 5 7")),
                "1010101\n0110011\n0001111",
                "H = [\n1 0 1 0 1 0 1;\n0 1 1 0 0 1 1;\n0 0 0 1 1 1 1];",
                ",0,1,2,3,4,5,6\n0,1,0,1,0,1,0,1\n1,0,1,1,0,0,1,1\n2,0,0,0,1,1,1,1.0e+00\n");
    }

    @ParameterizedTest(name = "dialect {index}")
    @MethodSource("dialects")
    void dialectsAgree(String content) throws IOException {
        assertThat(read(content).fingerprint()).isEqualTo(read(HAMMING).fingerprint());
    }

    @Test
    void sparseMatlabMatricesAreRead() throws IOException {
        ParityCheck h = read(HAMMING);
        // The library cannot write sparse arrays, so this is the file's layout by hand: flags, shape, name, rows,
        // column starts, values.
        ByteBuffer bytes = ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(String.format("%-124s", "MATLAB 5.0 MAT-file").getBytes(StandardCharsets.US_ASCII))
                .putShort((short) 0x100)
                .putShort((short) 0x4d49);
        IntStream.of(14, 0, 6, 8, 5, 12, 5, 8, 3, 7, 1 << 16 | 1, 'H', 5, 48).forEach(bytes::putInt);
        IntStream.range(0, 7).flatMap(v -> Arrays.stream(h.transpose().row(v))).forEach(bytes::putInt);
        IntStream.concat(IntStream.of(5, 32), IntStream.rangeClosed(0, 7).map(h.transpose()::rowStart))
                .forEach(bytes::putInt);
        bytes.putInt(9).putInt(96);
        IntStream.range(0, 12).forEach(_ -> bytes.putDouble(1));
        bytes.putInt(132, bytes.position() - 136);
        Path file = Files.write(folder.resolve("sparse.mat"), Arrays.copyOf(bytes.array(), bytes.position()));
        assertThat(MatrixFiles.read(new Location(file, null), "H").fingerprint())
                .isEqualTo(h.fingerprint());
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(HAMMING.replace("4 4 4", "4 4 3"), "line 4: the row weights add up to 11"),
                Arguments.of(HAMMING.replace("1 2 0", "1 0 0"), "line 7: column 3 lists 1 entries"),
                Arguments.of(HAMMING.replace("2 3 6 7", "2 4 6 7"), "line 13: the list of row 2 disagrees"),
                Arguments.of(HAMMING.replace("7 3\n", "6 3\n"), "line 3: expected 6 column weights"),
                Arguments.of(HAMMING.substring(0, 43), "truncated"),
                Arguments.of(HAMMING.replace("4 5 6 7\n", ""), "truncated"),
                Arguments.of("1 0 1 1\n0 1 1", "line 2: this row has 3"),
                Arguments.of("1 0 1 1\n0 1 2 0", "line 2: 2 in column 3"),
                Arguments.of("2000000000 1000000000\n3 6\n", "past the limits"),
                Arguments.of("60 30 99999999\n", "past the limits"),
                Arguments.of("30000 20000\n9000 9000\n" + "9000 ".repeat(30_000), "past the limits"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("mistakes")
    void mistakesNameTheFileAndLine(String content, String cause) {
        assertThatThrownBy(() -> read(content))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(folder.resolve("h") + " line")
                .hasMessageContaining(cause);
    }

    @Test
    @Slow
    void aLargeMatrixDecodesInASmallHeap() throws IOException {
        Random random = new Random(1);
        int[][] rows = new int[1024][];
        Arrays.setAll(
                rows,
                _ -> IntStream.range(0, 4096)
                        .map(i -> 4 * i + random.nextInt(4))
                        .toArray());
        Path file = folder.resolve("large.alist");
        MatrixFiles.write(file, new ParityCheck(16_384, rows));
        JsonNode code =
                Cli.fork(List.of("-Xmx256m"), "code --json --code {}", file).json();
        assertThat(code.path("ones").asInt()).isEqualTo(1 << 22);
        assertThat(Cli.run("simulate --json --ebn0 3 --max-words 2 --iterations 1 --threads 1 --code {}", file)
                        .counts()
                        .getFirst())
                .startsWith("2 2");
    }
}
