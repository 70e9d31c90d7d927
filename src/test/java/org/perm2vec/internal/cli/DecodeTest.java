package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

class DecodeTest {
    private static final Code CODE = Codes.named("bch:15,7");
    private static final String DECODE = "decode --code bch:15,7 --in {} --out {}";
    private static final int WORDS = 20;

    @TempDir
    Path folder;

    /** Whole numbers and halves, so that every type holds them exactly once doubled. */
    private static float[] values() {
        float[] llr = Fixtures.llr(CODE, 2, WORDS);
        for (int i = 0; i < llr.length; i++) {
            llr[i] = Math.round(2 * llr[i]) / 2f;
        }
        return llr;
    }

    private static String text(float[] llr, String separator, IntFunction<String> prefix) {
        return IntStream.range(0, llr.length / 15)
                .mapToObj(w -> IntStream.range(0, 15)
                        .mapToObj(i -> "" + llr[15 * w + i])
                        .collect(Collectors.joining(separator, prefix.apply(w), "\n")))
                .collect(Collectors.joining());
    }

    private static String text(String separator) {
        return text(values(), separator, _ -> "");
    }

    private String decode(byte[] content, String name, String options) throws IOException {
        Cli.run(DECODE + options, Files.write(folder.resolve(name), content), folder.resolve("out.txt"))
                .ok();
        return Files.readString(folder.resolve("out.txt"));
    }

    private String decode(String content, String options) throws IOException {
        return decode(content.getBytes(StandardCharsets.UTF_8), "in.txt", options);
    }

    static Stream<byte[]> dialects() {
        String header = IntStream.range(0, 15).mapToObj(i -> "," + i).collect(Collectors.joining()) + "\n";
        Stream<String> utf8 = Stream.of(
                text(","),
                text("\t"),
                text(", "),
                "\ufeff" + text(",").replace("\n", "\r\n"),
                text(" ").replace("\n", "\r"),
                text(";").replace('.', ','),
                text("\t").replace('.', ','),
                "sep=;\nRun 3\n\n;;;\n" + text(";").replace("\n", ";\n\n"),
                header + text(values(), ",", w -> w + ","),
                header.substring(1) + text(","),
                text(values(), " ", w -> (w + 1) + " "),
                "# LLRs\n" + text(" ").replace("-", "\u2212").strip(),
                text(values(), "\",\"", _ -> "\"").replace("\n", "\"\n").replace('.', ','));
        return Stream.concat(
                utf8.map(text -> text.getBytes(StandardCharsets.UTF_8)),
                Stream.of(
                        text("\t").getBytes(StandardCharsets.UTF_16), text(",").getBytes(StandardCharsets.UTF_16LE)));
    }

    @ParameterizedTest(name = "dialect {index}")
    @MethodSource("dialects")
    void everyTextDialectGivesTheCleanResult(byte[] content) throws IOException {
        assertThat(decode(content, "in.csv", ""))
                .isEqualTo(decode(text(" "), ""))
                .hasLineCount(WORDS);
    }

    static byte[] npy(String type, boolean fortran, String shape, ByteBuffer values) {
        String header = "{'descr': '" + type + "', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': ("
                + shape + "), }\n";
        return ByteBuffer.allocate(10 + header.length() + values.position())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) header.length())
                .put(header.getBytes(StandardCharsets.US_ASCII))
                .put(values.flip())
                .array();
    }

    @ParameterizedTest
    @CsvSource({
        "<f4,false",
        ">f4,true",
        "<f8,true",
        ">f8,false",
        "<f2,false",
        "|i1,false",
        ">i2,true",
        "<i4,false",
        "<i8,false",
        "raw,false"
    })
    void everyBinaryTypeGivesTheCleanResult(String type, boolean fortran) throws IOException {
        float[] llr = values();
        ByteBuffer bytes = ByteBuffer.allocate(8 * llr.length)
                .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < llr.length; i++) {
            float value = 2 * llr[fortran ? i % WORDS * 15 + i / WORDS : i];
            switch (type.substring(1)) {
                case "f8" -> bytes.putDouble(value);
                case "f2" -> bytes.putShort(Float.floatToFloat16(value));
                case "i1" -> bytes.put((byte) value);
                case "i2" -> bytes.putShort((short) value);
                case "i4" -> bytes.putInt((int) value);
                case "i8" -> bytes.putLong((long) value);
                default -> bytes.putFloat(value);
            }
        }
        byte[] content = type.equals("raw")
                ? Arrays.copyOf(bytes.array(), bytes.position())
                : npy(type, fortran, WORDS + ", 15", bytes);
        assertThat(decode(content, "in.dat", " --sigma 2")).isEqualTo(decode(text(" "), ""));
    }

    @Test
    void matlabFilesSionnasSignAndSingleWordsWork() throws IOException {
        float[] llr = values();
        String clean = decode(text(" "), "");
        Matrix matrix = Mat5.newMatrix(WORDS, 15);
        IntStream.range(0, llr.length).forEach(i -> matrix.setDouble(i / 15, i % 15, -llr[i]));
        Path mat = folder.resolve("in.mat");
        Mat5.writeToFile(Mat5.newMatFile().addArray("a", matrix).addArray("b", matrix), mat.toFile());
        Cli.run(DECODE, mat, folder.resolve("o.txt")).refused("[a, b]");
        Cli.run(DECODE + " --llr-sign sionna", mat + ":b", folder.resolve("o.txt"))
                .ok();
        assertThat(folder.resolve("o.txt")).hasContent(clean);

        String first = clean.substring(0, 30);
        ByteBuffer word = ByteBuffer.allocate(60).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, 15).forEach(i -> word.putFloat(llr[i]));
        assertThat(decode(npy("<f4", false, "15,", word), "one.npy", "")).isEqualTo(first);
        assertThat(decode(text(Arrays.copyOf(llr, 15), "\n", _ -> ""), "")).isEqualTo(first);
        assertThat(decode("-Inf ".repeat(13) + "0 3", "")).isEqualTo("1 ".repeat(14) + "1\n");
    }

    static Stream<Arguments> mistakes() {
        String row = "1.5 ".repeat(14);
        return Stream.of(
                Arguments.of(text(" ") + row + "NaN", "line 21: value 15 is NaN"),
                Arguments.of(text(" ") + row, "line 21: found 14 values"),
                Arguments.of(row + "1.5x\n" + text(" "), "line 1: value 15 is '1.5x'"),
                Arguments.of("1 2 -3 4\n".repeat(15).replace("2", "9"), "transposed"),
                Arguments.of("1,,1" + ",1".repeat(12), "value 2 is missing"),
                Arguments.of((row + "2 3\n").repeat(2), "found 16 values"),
                Arguments.of(text(values(), " ", _ -> "1 "), "line 2"),
                Arguments.of("#DIV/0!" + ",1.5".repeat(14) + "\n" + text(","), "line 1"),
                Arguments.of("about 1.5" + ",1.5".repeat(14) + "\n" + text(","), "line 1"),
                Arguments.of("", "is empty"),
                Arguments.of("only a title\n", "no words"),
                Arguments.of("\0\1\2\3\4", "not a whole number of words"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("mistakes")
    void mistakesAreNamedAndTheOldOutputStays(String content, String cause) throws IOException {
        Path out = Files.writeString(folder.resolve("out.txt"), "old");
        Cli.run(DECODE, Files.writeString(folder.resolve("in.txt"), content), out)
                .refused("in.txt", cause);
        assertThat(out).hasContent("old");
        assertThat(Fixtures.digests(folder)).hasSize(2);
    }

    @Test
    void outputNeverReplacesInput() throws IOException {
        Path in = Files.writeString(folder.resolve("in.txt"), text(" "));
        Cli.run(DECODE, in, Files.createSymbolicLink(folder.resolve("link.txt"), in))
                .refused("would replace the input");
        Cli.run(DECODE + " --report {}", in, folder.resolve("out.txt"), in).refused("would replace the input");
        assertThat(in).hasContent(text(" "));
    }

    @Test
    void zerosAndBitsDrawAWarningAndNoCertificate() throws IOException {
        Path report = folder.resolve("report.csv");
        Path in = Files.writeString(folder.resolve("in.txt"), "0 ".repeat(15) + "\n" + "4 ".repeat(14) + "-1\n");
        Cli run = Cli.run(DECODE + " --report {} --json", in, folder.resolve("out.npy"), report);
        assertThat(run.err()).contains("1 of 2 words are all zero");
        assertThat(run.json().path("certified").asInt()).isEqualTo(1);
        assertThat(report).hasContent("word,codeword,certified,runs\n0,1,0,0\n1,1,1,1\n");
        assertThat(Fixtures.floats(folder.resolve("out.npy"))).hasSize(30).containsOnly(0);
        assertThat(Cli.run(DECODE, Files.writeString(in, "1 0 0 ".repeat(5)), folder.resolve("out.npy"))
                        .ok()
                        .err())
                .contains("looks like bits");
    }

    @Test
    @Slow
    void aStreamLargerThanTheHeapPassesThrough() throws IOException {
        Path out = folder.resolve("out.bin");
        Process process = Cli.process(List.of("-Xmx48m"), "decode --code bch:15,7 --select none --in - --out {}", out)
                .start();
        ByteBuffer block = ByteBuffer.allocate(60 * 1000).order(ByteOrder.LITTLE_ENDIAN);
        block.asFloatBuffer().put(Fixtures.llr(CODE, 6, 1000));
        try (OutputStream in = process.getOutputStream()) {
            for (int i = 0; i < 1500; i++) {
                in.write(block.array());
            }
        }
        Cli.finish(process).ok();
        assertThat(out).hasSize(15 * 1_500_000);
    }
}
