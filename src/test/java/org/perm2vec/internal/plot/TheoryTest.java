package org.perm2vec.internal.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.channel.Limits;
import org.perm2vec.internal.simulate.CurveFiles;

/** The curves from theory, and their plots. */
class TheoryTest {
    @Test
    void theoryGivesItsKnownValues() {
        assertThat(Limits.normalApproximation(128, 64, 2)).isCloseTo(6.895e-3, withinPercentage(0.02));
        assertThat(Limits.normalApproximation(128, 64, 3)).isCloseTo(6.174e-5, withinPercentage(0.02));
        assertThat(Limits.uncoded("awgn", 9.59, 1)).isCloseTo(1e-5, withinPercentage(1));
        assertThat(Limits.uncoded("rayleigh", 0, 2)).isCloseTo(1 - Math.pow(0.5 + Math.sqrt(0.125), 2), within(1e-7));
    }

    @Test
    void aCsvKeepsQuotedCommasAndNamesTheLineThatIsCutShort(@TempDir Path folder) throws IOException {
        Path csv = folder.resolve("r.csv");
        Cli.run("simulate --code bch:15,7 --ebn0 1,3 --errors 5 --label {} --out {}", "a, \"b\"", csv)
                .ok();
        assertThat(CurveFiles.read(csv).label()).isEqualTo("a, \"b\"");
        Files.writeString(csv, Files.readString(csv).replaceFirst(",15,7,\"awgn\"\n$", ""));
        Cli.run("plot {} --out {}", csv, folder.resolve("p.tex")).refused("line 3", "Not enough column");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "csv", "txt"})
    void plotsAddTheoryAndKeepLabelsAsText(String extension, @TempDir Path folder) throws IOException {
        Path result = folder.resolve("r." + extension);
        Path tex = folder.resolve("p.tex");
        Cli.run("simulate --code bch:15,7 --ebn0 1,3 --label {} --out {}", "\\input{x}%_^^5c$", result)
                .ok();
        Cli.run("plot {} --uncoded --normal-approximation --out {}", result, tex)
                .ok();
        assertThat(tex)
                .content()
                .contains(
                        "normal approximation (15,7)",
                        "uncoded, 7 bits",
                        "\\textbackslash{}input\\{x\\}\\%\\_\\textasciicircum{}")
                .doesNotContain("\\input", "^");
        Cli.run("plot {} --normal-approximation --metric ber --out {}", result, tex)
                .refused("--metric fer");
        Cli.run("simulate --code bch:15,7 --ebn0 1 --channel rayleigh --out {}", result)
                .ok();
        Cli.run("plot {} --normal-approximation --out {}", result, tex).refused("rayleigh");
        Cli.run("plot {} --normal-approximation --out {}", Fixtures.reference("curves/RM_3_7__ML.txt"), tex)
                .ok();
        assertThat(tex).content().contains("(128,64) ML", "normal approximation (128,64)");
    }
}
