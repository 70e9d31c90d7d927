package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.perm2vec.internal.Cli;
import picocli.CommandLine;

class HelpPageTest {
    private static final CommandLine ALL = Main.allCommands();

    static Set<String> commands() {
        return ALL.getSubcommands().keySet();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aPageFitsEightyColumnsAndListsEachOptionOnce(String name) {
        String page = Cli.run(name + " --help").ok().out();
        assertThat(page.lines()).allMatch(line -> line.length() < 80);
        assertThat(page).doesNotContain("{}").doesNotContainPattern(":\\R\\R");
        List<String> listed = page.lines()
                .filter(line -> line.startsWith("  -"))
                .map(line -> line.replaceFirst(".*?(--\\S+).*", "$1"))
                .toList();
        assertThat(listed)
                .containsExactlyInAnyOrderElementsOf(ALL.getSubcommands().get(name).getCommandSpec().options().stream()
                        .map(option -> option.longestName())
                        .toList());
        page.lines()
                .filter(line -> line.startsWith("  perm2vec "))
                .forEach(example -> assertThat(ALL.parseArgs(example.substring("  perm2vec ".length())
                                        .split(" ", -1))
                                .hasSubcommand())
                        .isTrue());
    }

    @Test
    void optionsStandUnderHeadingsWithTheirValuesAndDefaults() {
        assertThat(Cli.run("simulate --help").ok().out().replaceAll("\\s+", " "))
                .containsSubsequence(
                        "Examples:",
                        "The code: --code CODE",
                        "The decoder: --decoder NAME",
                        "graph permutation selection",
                        "When to stop: --errors N",
                        "Default: 10M.",
                        "General: --json");
    }
}
