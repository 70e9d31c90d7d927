package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Slow;

/** The commands that measure. Their figures vary, so only their shape is checked. */
class ReportsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "throughput --code bch:31,16 | per_second | gps classifier pass",
                "latency --code bch:15,7 --batches 1,8 --plot {} | p99_us | textbook BP run",
                "frontier --code bch:15,7 --errors 20 --plot {} | us_per_word | osd:2",
                "frontier --code rm:1,4 --errors 5 --max-words 2000 | us_per_word | adaptive+sc"
            })
    @Slow
    void benchmarksReport(String options, String figure, String row) {
        JsonNode report = Cli.run(
                        "bench " + options + " --seconds 0.05 --backend cpu --scorer cpu --json",
                        folder.resolve("p.svg"))
                .json();
        assertThat(report.path("machine").asText()).isNotBlank();
        assertThat(report.path("results"))
                .anyMatch(result -> result.path("what").asText().equals(row)
                        && result.path(figure).asDouble() > 0);
        assertThat(report.path("results"))
                .allMatch(
                        result -> result.has("skipped") || result.path("steady").isBoolean());
        assertThat(Files.exists(folder.resolve("p.svg"))).isEqualTo(options.contains("--plot"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bench throughput --code bch:15,7 --ebn0 20 --seconds 0.01 | BP, 5 iterations.*, on cpu +\\d\\.\\de\\d.*",
                "bench latency --code bch:15,7 --batches 1 --seconds 0.01 | BP run, on cpu +\\d\\.\\de\\d.*",
                "verify --only bch:15,7 | scorer cpu: (\\d+) of \\1 passed"
            })
    @Slow
    void aShortBlockForAReportComesLast(String command, String result) {
        String out = Cli.run(command + " --backend cpu --scorer cpu").ok().out();
        List<String> block = out.lines()
                .dropWhile(line -> !line.contains("to paste into a report"))
                .toList();
        assertThat(block)
                .hasSizeLessThan(16)
                .anyMatch(line -> line.contains("Java " + Runtime.version()))
                .anyMatch(line -> line.startsWith("back end cpu"))
                .anyMatch(line -> line.matches(result));
    }

    @Test
    @Slow
    void aReproductionResumesFromItsFiles() {
        String line = "reproduce --quick --only cycles,embedding --code bch:15,7 --samples 10k --json --out {}";
        Cli first = Cli.run(line, folder);
        Cli second = Cli.run(line, folder);
        assertThat(first.err()).contains("training", "simulating");
        assertThat(second.err()).doesNotContain("training", "simulating");
        assertThat(second.json()).isEqualTo(first.json());
        JsonNode claim = first.json().path("claims").path(0);
        double gap = claim.required("measured_db").asDouble();
        assertThat(claim.path("verdict").asText())
                .isEqualTo(gap >= 0.2 - 0.25 && gap <= 0.5 + 0.25 ? "confirmed" : "not confirmed");
        assertThat(folder.resolve("four-cycles.png")).isNotEmptyFile();
    }

    @Test
    void theManualNamesEveryOption() throws IOException {
        String manual = Files.readString(Path.of("docs/cli.md"));
        Main.allCommands().getSubcommands().forEach((name, command) -> {
            assertThat(Cli.run(name + " --help").ok().out()).contains("Usage: perm2vec " + name);
            assertThat(manual.split("[^\\w-]+", -1))
                    .contains(command.getCommandSpec().options().stream()
                            .map(option -> option.names()[option.names()[0].startsWith("--") ? 0 : 1])
                            .toArray(String[]::new));
        });
    }
}
