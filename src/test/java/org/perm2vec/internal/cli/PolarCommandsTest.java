package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.io.MatrixFiles;
import org.perm2vec.internal.verify.Samples;

class PolarCommandsTest {
    private static final String SIMULATE = "simulate --ebn0 2 --max-words 512 --errors 512 --json --code ";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "polar:64,min=13 | adaptive+sc | ",
                "polar:64,min=13 --top 3 | greedy+sc top 3 | ",
                "polar:64,min=13 --decoder scl:4 | scl:4 | ",
                "polar:64,min=13 --post scl:16 | adaptive+sc, post scl:16 | ",
                "polar:64,min=13 --select all --post osd:1 | all+sc, post osd:1 | ",
                "polar:64,min=13 --decoder bp --select greedy --top 2 | greedy+bp top 2 | ",
                "polar:128,64 | adaptive+sc | gains little; try --decoder scl:8",
                "polar:64,32 --select random --top 4 | random+sc top 4 | gains nothing",
                "polar:64,32 --select none | sc | ",
                "rm:2,5 | adaptive+bp | --decoder sc is far better",
                "rm:2,5 --decoder bp | adaptive+bp | ",
                "rm:2,5 --decoder sc --top 1 | greedy+sc top 1 | "
            })
    void defaultsAndAdvice(String options, String label, String advice) {
        Cli run = Cli.run(SIMULATE + options);
        assertThat(run.json().path("label").asText()).endsWith(" " + label);
        assertThat(run.json().at("/points/0").has("ml_lower_bound")).isEqualTo(label.contains("sc"));
        assertThat(run.err().lines().filter(line -> line.contains("--decoder")))
                .hasSize(advice == null ? 0 : 1)
                .allMatch(line -> line.contains(advice));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "polar:100,50 | power of two",
                "polar:2048,50 | power of two",
                "polar:64 | polar:N,min=I+J",
                "polar:64,64 | below N",
                "polar:64,60 --crc 0xe21 | 11 bits of the CRC",
                "polar:64,min=64 | index 64 is out of range",
                "polar:64,min=0 | no frozen position",
                "polar:64,info=absent.txt | absent.txt",
                "polar:64,32 --parity first | the default for polar:",
                "polar:64,32 --iterations 9 | --iterations has no effect",
                "polar:64,32 --decoder scl:257 | between 1 and 256",
                "polar:64,32 --crc 0x8408 | constant term",
                "bch:15,7 --crc 0xe21 | no payload",
                "bch:63,45 --decoder sc | 63, is no power of two",
                "ebch:64,45 --decoder scl:8 | needs a Reed-Muller or polar code",
                "bch:63,45 --select greedy | needs a Reed-Muller or polar code"
            })
    void mistakesAreNamed(String options, String cause) {
        Cli.run(SIMULATE + options).refused(cause);
    }

    @Test
    void aListOfIndices() throws IOException {
        Path file = folder.resolve("info.txt");
        String line = "code --json --code polar:8,info={}";
        Files.writeString(file, "# RM(1,3)\n7, 3\n5 6\n");
        JsonNode code = Cli.run(line, file).json();
        assertThat(code.path("information_set") + " " + code.path("blocks") + " " + code.path("distance_bound"))
                .isEqualTo("[3,5,6,7] [3] 4");
        Cli.run(line + " --out {}", file, file).refused("info.txt");
        Map<String, String> causes = Map.of(
                "4 6 7 8",
                "index 8 is out of range",
                "3 5 5",
                "5 is listed twice",
                "0 0 0 1 0 1 1 1",
                "not a 0 or 1",
                "3 5.5",
                "not a whole number",
                "",
                "info.txt");
        for (Map.Entry<String, String> bad : causes.entrySet()) {
            Files.writeString(file, bad.getKey());
            Cli.run(line, file).refused(bad.getValue());
        }
        Files.writeString(file, "0 1 2 4");
        assertThat(Cli.run(line, file).ok().err()).contains("not the frozen ones");
        assertThat(Cli.run("code --code bch:63,45 --crc 0x1021").ok().err()).contains("0x11021");
    }

    @Test
    void aFileIsAPolarCodeOnlyForSc() throws IOException {
        Path file = folder.resolve("h.alist");
        MatrixFiles.write(file, Samples.code("bit-reversed").h());
        assertThat(Cli.run(SIMULATE + "{}", file)
                        .json()
                        .at("/settings/permutations")
                        .asInt())
                .isOne();
        JsonNode sc = Cli.run(SIMULATE + "{} --decoder sc", file).json();
        assertThat(sc.at("/settings/permutations").asInt()).isEqualTo(384);
        // In the order of the file, nearly every word would fail.
        assertThat(sc.at("/points/0/word_errors").asInt()).isBetween(10, 100);
        assertThat(Cli.run("code --code {}", file).ok().out()).contains("bit-reversed", "(2, 4)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rm:2,5 --decoder sc", "polar:64,min=13 --crc 0xb", "{} --decoder sc"})
    @Slow
    void aRankerLearnsFromADataset(String code) throws IOException {
        Path file = folder.resolve("h.alist");
        MatrixFiles.write(file, Samples.code("bit-reversed").h());
        String options = " --code " + code.replace("{}", file.toString());
        Path data = folder.resolve("data");
        Path model = folder.resolve("model.safetensors");
        // Under fading, the validation that ends the training finds its errors in few words.
        Cli.run("dataset --words 600 --ebn0 2,3 --channel rayleigh --out {}" + options, data)
                .ok();
        Cli.run(
                        "train --model compact --samples 640 --listwise 640 --batch 64 --hidden 8 --data {} --out {}",
                        data,
                        model)
                .ok();
        JsonNode result = Cli.run("simulate --ebn0 3 --max-words 32 --json --top 2 --weights {}" + options, model)
                .json();
        assertThat(result.path("label").asText()).endsWith("compact+sc top 2");
    }

    @Test
    void decodeProvesOnlyWhatIsShown() throws IOException {
        Path messages = Files.writeString(folder.resolve("m.txt"), "1 0 1 1 0 0 1 0 1 1 1 0\n".repeat(3));
        Path words = folder.resolve("x.txt");
        String code = " --code polar:32,12 --crc 0x13";
        Cli.run("encode --in {} --out {}" + code, messages, words).ok();
        Files.writeString(
                words,
                Files.readString(words)
                        .replace("1", "-4")
                        .replace("0", "4")
                        .replaceAll("(?m)^(-?)4 (-?)4", "$1" + "4 0"));
        Path out = folder.resolve("out.txt");
        String line = "decode --output message --in {} --out {}" + code;
        assertThat(Cli.run(line, words, out).ok().err()).contains("3 codewords").doesNotContain("certified");
        assertThat(out).hasSameTextualContentAs(messages);
        assertThat(Cli.run(line + " --json", words, out)
                        .json()
                        .path("certified")
                        .asInt())
                .isEqualTo(3);
    }
}
