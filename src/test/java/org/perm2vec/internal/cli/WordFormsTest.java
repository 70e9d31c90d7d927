package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.base.Text;

/** Received words that are not signed soft values. */
class WordFormsTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    private Cli decode(Path in, String options) {
        return Cli.run(
                "decode --code bch:15,7 --bit-order msb-first --in {} --out {}" + options,
                in,
                folder.resolve("out.txt"));
    }

    private long rightWords(String expected) throws IOException {
        List<String> right = Files.readAllLines(CASES.resolve(expected));
        List<String> out = Files.readAllLines(folder.resolve("out.txt"));
        assertThat(out).hasSameSizeAs(right);
        return IntStream.range(0, out.size())
                .filter(w -> out.get(w).equals(right.get(w)))
                .count();
    }

    /** The strings of the case, each written by a pattern that gets its number, and its first and last bits. */
    private Path strings(String head, String pattern) throws IOException {
        List<String> lines = Files.readAllLines(CASES.resolve("bit-strings.txt"));
        String text = IntStream.range(0, lines.size())
                .mapToObj(w -> Text.format(
                        pattern, w, lines.get(w).substring(0, 7), lines.get(w).substring(7)))
                .collect(Collectors.joining());
        return Files.writeString(folder.resolve("in.txt"), (head + text).replace("/", "\r\n"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "~~ | %2$s%3$s/",
                "~~ | %2$s%3$s",
                "\ufeffReceived words// | ~\"%2$s%3$s\";/~",
                ",word/ | %d,%s%s/",
                "~~ | '%2$s%3$s/",
                "~~ | 0b%2$s%3$s/",
                "~~ | %2$s %3$s/"
            })
    void stringsOfBitsAreHardDecisions(String head, String pattern) throws IOException {
        for (String options : List.of("", " --in-format bits")) {
            assertThat(decode(strings(head, pattern), options).ok().err()).doesNotContain("warning");
            assertThat(rightWords("bit-strings.expected.txt")).isEqualTo(30);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0001101001110101", "110100111010", "1.10100E+11", "1.1011E+14"})
    void otherStringsOfBitsAreNoLlrs(String line) throws IOException {
        decode(Files.writeString(folder.resolve("in.txt"), (line + "\n").repeat(15)), "")
                .refused("string of bits", "n = 15");
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "bin", "csv", "txt"})
    void whatEncodeWritesIsReadAsBits(String extension) throws IOException {
        Path words = folder.resolve("words." + extension);
        Cli.run(
                        "encode --code bch:15,7 --bit-order msb-first --in {} --out {}",
                        CASES.resolve("messages-of-7.txt"),
                        words)
                .ok();
        decode(words, " --in-format bits --output message").ok();
        assertThat(rightWords("messages-of-7.txt")).isEqualTo(20);
    }

    @Test
    void bitsHaveNoScaleAndNoOtherValue() {
        decode(CASES.resolve("bit-strings.txt"), " --sigma 0.5").refused("no effect on bits");
        decode(CASES.resolve("erasures.txt"), " --in-format bits").refused("4.0 is not 0 or 1");
        decode(CASES.resolve("erasures.txt"), " --in-format uint8").refused("-4.0 is not a whole number from 0 to 255");
    }

    /** As an unsigned byte, 0 is the surest value. */
    @Test
    void aMissingByteIsNotToBeWrittenAsZero() throws IOException {
        Path in = Files.writeString(folder.resolve("in.csv"), "200,".repeat(7) + ",30".repeat(7));
        decode(in, " --in-format uint8").refused("value 8 is missing; write 128 for a bit that is unknown");
    }

    @Test
    void theAlgebraicDecoderTakesZerosAsErasures() throws IOException {
        decode(CASES.resolve("erasures.txt"), " --decoder algebraic").ok();
        assertThat(rightWords("erasures.expected.txt")).isOne();
    }

    @Test
    void unsignedBytesAreCentredOnTheirMiddle() throws IOException {
        Path raw = CASES.resolve("offset.u8");
        decode(raw, "").refused("--in-format uint8");
        byte[] bytes = Files.readAllBytes(raw);
        Path text = Files.write(
                folder.resolve("in.csv"),
                IntStream.range(0, bytes.length)
                        .mapToObj(i -> "" + (bytes[i] & 255))
                        .toList());
        Path few =
                Files.write(folder.resolve("few.csv"), Files.readAllLines(text).subList(0, 30));
        assertThat(decode(few, "").ok().err()).contains("warning", "--in-format uint8");
        for (Path in : List.of(raw, text)) {
            assertThat(decode(in, " --in-format uint8 --llr-sign positive-one")
                            .ok()
                            .err())
                    .doesNotContain("warning");
            assertThat(rightWords("offset.expected.txt")).isEqualTo(197);
        }
    }

    @Test
    void bytesOfTheOtherKindDrawAWarning() throws IOException {
        assertThat(decode(CASES.resolve("offset.u8"), " --in-format int8").ok().err())
                .contains("warning", "--in-format uint8");
        byte[] bytes = Files.readAllBytes(CASES.resolve("offset.u8"));
        IntStream.range(0, bytes.length).forEach(i -> bytes[i] = (byte) ~(bytes[i] ^ 128));
        Path signed = Files.write(folder.resolve("in.s8"), bytes);
        assertThat(decode(signed, " --sigma auto").ok().err()).doesNotContain("warning");
        assertThat(decode(signed, " --in-format uint8").ok().err()).contains("warning", "--in-format int8");
    }
}
