package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.Channel;
import org.perm2vec.DecodedBatch;
import org.perm2vec.Decoder;
import org.perm2vec.LinearCode;
import org.perm2vec.internal.Cli;

/** Messages by a generator matrix, and shortened cyclic codes. */
class EncodingTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    private static final String G = "--code " + CASES + "/rm-1-3-G.txt --generator";

    private List<String> lines(String command, Object... values) throws IOException {
        Path out = folder.resolve("out.txt");
        assertThat(Cli.run(command + " " + out, values).ok().err()).doesNotContain("warning");
        return Files.readAllLines(out);
    }

    private static List<String> stored(String name) throws IOException {
        return Files.readAllLines(CASES.resolve(name));
    }

    @Test
    void aWordIsTheMessageTimesG() throws IOException {
        assertThat(lines("encode " + G + " --encoding generator --in {} --out", CASES.resolve("rm-1-3-messages.txt")))
                .isEqualTo(stored("rm-1-3-codewords.txt"));
        assertThat(lines(
                        "decode " + G + " --encoding generator --output message --in {} --out",
                        CASES.resolve("rm-1-3-llr.txt")))
                .isEqualTo(stored("rm-1-3-messages.txt"));
        assertThat(lines("code " + G + " --encoding generator --generator-out")).isEqualTo(stored("rm-1-3-G.txt"));
        assertThat(lines("code --code rm:1,2 --encoding generator --generator-out"))
                .containsExactly("1 1 0 0", "1 0 1 0", "1 1 1 1");
    }

    @ParameterizedTest
    @CsvSource({"encode, rm-1-3-messages.txt", "decode --output message, rm-1-3-llr.txt"})
    void aGThatIsNotUsedDrawsAWarning(String command, String in) throws IOException {
        String line = command + " " + G + " --in " + CASES.resolve(in);
        assertThat(Cli.run(line + " --out {}", folder.resolve("o.txt")).ok().err())
                .contains("warning", "--encoding generator");
        assertThat(lines(line + " --encoding systematic --out")).isEqualTo(Files.readAllLines(folder.resolve("o.txt")));
    }

    /** These files are recognised, and so decoded with their columns in another order or with one more. */
    @ParameterizedTest
    @ValueSource(strings = {"", " --matrix systematic --group affine", " --bit-order msb-first"})
    void gKeepsItsOwnColumns(String options) throws IOException {
        List<String> rows = IntStream.range(0, 7)
                .mapToObj(i -> String.join(" ", ("0".repeat(i) + "111010001" + "0".repeat(6 - i)).split("", 15)))
                .toList();
        String code = "--generator --encoding generator --code " + Files.write(folder.resolve("g.txt"), rows);
        Path messages = CASES.resolve("messages-of-7.txt");
        List<String> words =
                lines("encode " + code + options.replaceFirst(" --group.*", "") + " --in {} --out", messages);
        int[] first = Arrays.stream(stored("messages-of-7.txt").getFirst().split(" ", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
        String product = IntStream.range(0, 15)
                .mapToObj(j -> ""
                        + IntStream.range(0, 7)
                                        .map(i -> first[i] * rows.get(i).charAt(2 * j))
                                        .sum()
                                % 2)
                .collect(Collectors.joining(" "));
        assertThat(words.getFirst())
                .isEqualTo(
                        options.contains("msb")
                                ? new StringBuilder(product).reverse().toString()
                                : product);
        Path bits = Files.write(folder.resolve("bits.txt"), words);
        assertThat(lines("decode " + code + options + " --in-format bits --output message --in {} --out", bits))
                .isEqualTo(stored("messages-of-7.txt"));
    }

    @Test
    void itGovernsTheInformationBitsAndNothingElse() throws IOException {
        String line = "simulate " + G + " --decoder near-ml --ebn0 0 --errors 1M --max-words 500 --json --out {}";
        Path out = folder.resolve("r.json");
        Cli systematic = Cli.run(line, out);
        Cli byG = Cli.run(line + " --encoding generator", out);
        assertThat(byG.counts()).isEqualTo(systematic.counts());
        assertThat(byG.err()).contains("other work");

        LinearCode code = LinearCode.builder(CASES + "/rm-1-3-G.txt")
                .generator(true)
                .encoding("generator")
                .build();
        ByteBuffer sent = ByteBuffer.allocate(500 * 8);
        FloatBuffer llr = FloatBuffer.allocate(500 * 8);
        Channel.of(code, "awgn", 0, 1).draw(0, sent, llr);
        DecodedBatch decoded = DecodedBatch.allocate(code, 500);
        try (Decoder decoder = Decoder.builder(code).decoder("near-ml").build()) {
            decoder.decode(llr, decoded);
        }
        // In this G, bit 0 is m0, and bits 1, 2 and 4 add m1, m2 and m3 to it.
        long wrong = IntStream.range(0, 500 * 4)
                .filter(i -> decoded.messages().get(i)
                        != (sent.get(i / 4 * 8) ^ (i % 4 == 0 ? 0 : sent.get(i / 4 * 8 + (1 << (i % 4 - 1))))))
                .count();
        assertThat(byG.json().at("/points/0/info_bit_errors").asLong())
                .isEqualTo(wrong)
                .isNotEqualTo(systematic.json().at("/points/0/info_bit_errors").asLong());
    }

    @Test
    void itNeedsAGOfFullRank() throws IOException {
        Cli.run("code --code bch:15,7 --encoding generator").refused("needs a generator matrix");
        Cli.run("code --code {} --encoding generator", CASES.resolve("rm-1-3-G.txt"))
                .refused("--generator");
        Cli.run("code " + G + " --encoding generator --parity first").refused("--parity has no effect");
        Path twice = Files.writeString(folder.resolve("g.txt"), "1 1 0 1\n0 1 1 1\n1 0 1 0\n");
        Cli.run("code --code {} --generator --encoding generator", twice).refused("3 rows and rank 2");
    }

    @Test
    void aShortenedCyclicCodeIsACrc() throws IOException {
        assertThat(lines("code --code cyclic:20,0x107 --bit-order msb-first --generator-out"))
                .isEqualTo(stored("crc-8-G.txt"));
    }

    /** The check values of CRC-8/SMBUS, CRC-16/XMODEM and, before its last XOR, CRC-32/CKSUM, which are those of "123456789". */
    @ParameterizedTest
    @CsvSource({"'80,0x107', f4", "'88,0x11021', 31c3", "'104,0x104c11db7', 89a1897f"})
    void aCrcHasItsCheckValue(String code, String crc) throws IOException {
        String message = "00" + new BigInteger("123456789".getBytes(StandardCharsets.US_ASCII)).toString(2);
        String options = "--code cyclic:" + code + " --bit-order msb-first --in {} --out";
        String word = lines("encode " + options, Files.writeString(folder.resolve("m.txt"), message))
                .getFirst();
        assertThat(new BigInteger(word.replace(" ", "").substring(72), 2).toString(16))
                .isEqualTo(crc);
        Path spoilt = Files.writeString(
                folder.resolve("w.txt"), "1" + word.replace(" ", "").substring(1));
        assertThat(lines("decode --decoder osd:1 " + options, spoilt)).containsExactly(word);
    }

    @Test
    void theSearchOfAShortenedCodeCountsItsOwnPatterns() {
        String line = "simulate --code bch:20,8 --field-polynomial 0x43 --ebn0 2 --errors 30 --json --decoder ";
        assertThat(Cli.run(line + "osd:12").counts())
                .isEqualTo(Cli.run(line + "near-ml").counts());
    }
}
