package org.perm2vec.internal.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.perm2vec.DecodedWord;
import org.perm2vec.Decoder;
import org.perm2vec.LinearCode;

/**
 * Release 5fc468f, as that commit's own build showed it. Never record these files again. A count changes only where a wrong
 * result is corrected, and the commit says which.
 */
class ReleaseTest {
    @TempDir
    Path folder;

    private static List<String> pinned(String name) throws IOException {
        return Files.readAllLines(Observed.RELEASE.resolve(name));
    }

    /** Paragraphs of a command line and then its lines. */
    private static Stream<Arguments> paragraphs(String name) throws IOException {
        return Arrays.stream(Files.readString(Observed.RELEASE.resolve(name)).split("\n\n", -1))
                .map(paragraph -> paragraph.lines().toList())
                .map(lines -> Arguments.of(lines.getFirst(), lines.subList(1, lines.size())));
    }

    static Stream<Arguments> keys() throws IOException {
        return paragraphs("keys.txt");
    }

    static Stream<Arguments> results() throws IOException {
        return paragraphs("results.txt");
    }

    @Test
    void everyCommandAndFlagIsStillThere() throws IOException {
        assertThat(Observed.commandLine()).containsAll(pinned("command-line.txt"));
    }

    @Test
    void theApiIsStillThere() throws IOException {
        assertThat(Observed.api(LinearCode.class, Decoder.class, Decoder.Builder.class, DecodedWord.class))
                .containsAll(pinned("api.txt"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("keys")
    void everyKeyIsStillThere(String script, List<String> keys) throws IOException {
        assertThat(Observed.keys(script, folder)).containsAll(keys);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("results")
    void countsAndBytesAreUnchanged(String script, List<String> results) throws IOException {
        assertThat(Observed.results(script, folder)).containsExactlyElementsOf(results);
    }
}
