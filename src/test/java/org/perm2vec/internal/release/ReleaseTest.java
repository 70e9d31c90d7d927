package org.perm2vec.internal.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.perm2vec.Progress;
import org.perm2vec.internal.Slow;

/**
 * Each release, as that commit's own build showed it. Never record these files again. A count changes only where a wrong
 * result is corrected, and the commit says which.
 */
class ReleaseTest {
    @TempDir
    Path folder;

    static Stream<Path> releases() {
        return Stream.of(Observed.RELEASE, Observed.SECOND);
    }

    /** Paragraphs of a command line and then its lines. A command that several releases pin runs once. */
    private static Stream<Arguments> paragraphs(String name) throws IOException {
        Map<String, List<String>> found = new LinkedHashMap<>();
        for (Path release : releases().toList()) {
            Arrays.stream(Files.readString(release.resolve(name)).split("\n\n", -1))
                    .map(paragraph -> paragraph.lines().toList())
                    .forEach(lines -> found.computeIfAbsent(lines.getFirst(), _ -> new ArrayList<>())
                            .addAll(lines.subList(1, lines.size())));
        }
        return found.entrySet().stream().map(script -> Arguments.of(script.getKey(), script.getValue()));
    }

    static Stream<Arguments> keys() throws IOException {
        return paragraphs("keys.txt");
    }

    static Stream<Arguments> results() throws IOException {
        return paragraphs("results.txt");
    }

    @ParameterizedTest
    @MethodSource("releases")
    void everyCommandAndFlagIsStillThere(Path release) throws IOException {
        assertThat(Observed.commandLine()).containsAll(Files.readAllLines(release.resolve("command-line.txt")));
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theApiIsStillThere(Path release) throws IOException {
        assertThat(Observed.api()).containsAll(Files.readAllLines(release.resolve("api.txt")));
    }

    /** A new abstract method would break every class that a user wrote. */
    @Test
    void aProgressNeedsNoMethod() {
        assertThat(Progress.class.getMethods()).noneMatch(method -> Modifier.isAbstract(method.getModifiers()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("keys")
    @Slow
    void everyKeyIsStillThere(String script, List<String> keys) throws IOException {
        assertThat(Observed.keys(script, folder)).containsAll(keys);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("results")
    @Slow
    void countsAndBytesAreUnchanged(String script, List<String> results) throws IOException {
        assertThat(Observed.results(script, folder)).containsExactlyElementsOf(results);
    }
}
