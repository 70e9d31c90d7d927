package org.perm2vec.internal.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.io.Json;

/** Work that release 5fc468f began with a bundled model goes on with that model, though a better one has its place. */
class ReplacedModelsTest {
    private static final Path V1 = Path.of("src/test/resources/formats/v1");
    private static final String NOTE = "of release 0.1.0";

    @TempDir
    Path folder;

    private static String fingerprint(JsonNode stored) {
        return stored.required("settings").required("model_fingerprint").asText();
    }

    @Test
    @Slow
    void aSimulationResumesToTheCountsOfTheRelease() throws IOException {
        Path stored = Files.copy(V1.resolve("gps.json.checkpoint"), folder.resolve("gps.json.checkpoint"));
        String released = fingerprint(Json.parse(Files.readAllBytes(stored), ""));
        String line = "simulate --code bch:63,45 --select gps --ebn0 1,2 --errors 1M --json --max-words ";
        Cli resumed = Cli.run(line + "2000 --out {}", folder.resolve("gps.json"));
        assertThat(resumed.err()).contains(NOTE);
        assertThat(fingerprint(resumed.json())).isEqualTo(released);
        assertThat(resumed.json().at("/points/0/word_errors").asInt()).isEqualTo(1557);
        assertThat(resumed.json().at("/points/1/word_errors").asInt()).isEqualTo(902);

        Cli again = Cli.run(line + "2000 --out {}", folder.resolve("gps.json"));
        assertThat(again.counts()).isEqualTo(resumed.counts());
        assertThat(again.err()).contains(NOTE, "2 are finished");

        Cli fresh = Cli.run(line + "16 --out {}", folder.resolve("fresh.json"));
        assertThat(fresh.err()).doesNotContain(NOTE);
        assertThat(fingerprint(fresh.json())).isNotEqualTo(released);
    }

    @Test
    @Slow
    void aReproductionKeepsItsPointsAndItsModels() throws IOException {
        String point = "points/bch-63-45-gps-bp-top-1-1-0-0e947ddac38f.json";
        Files.createDirectory(folder.resolve("points"));
        Files.copy(V1.resolve("reproduction").resolve(point), folder.resolve(point));
        Cli resumed = Cli.run("reproduce --quick --only top --effort 0.1 --out {}", folder)
                .ok();
        assertThat(resumed.err()).contains(NOTE, "top 1 at 2.0").doesNotContain("top 1 at 1.0");
        // The release gave its own next point this name, which holds a digest of the model.
        assertThat(folder.resolve("points/bch-63-45-gps-bp-top-5-2-0-443d3021f090.json"))
                .exists();

        // Nothing of the release is left, too, once its only checkpoint has been finished.
        Files.delete(folder.resolve(point));
        Cli again = Cli.run("reproduce --quick --only top --effort 0.1 --out {}", folder);
        assertThat(again.ok().err()).contains(NOTE).doesNotContain("top 1 at 2.0");
        assertThat(folder.resolve(point)).exists();
    }
}
