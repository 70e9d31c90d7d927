package org.perm2vec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.io.Json;

/** Each decoder here would take hours on a block of words, so a test that ends at all has stopped it. */
class StoppingTest {
    @TempDir
    Path folder;

    private static Decoder.Builder endless() {
        return Decoder.builder(LinearCode.extendedBch(256, 131))
                .select("all")
                .iterations(10_000)
                .threads(2);
    }

    /** Cancels once the job has asked this often. */
    private static Progress cancellingAt(int question) {
        AtomicInteger asked = new AtomicInteger();
        return new Progress() {
            @Override
            public boolean cancelled() {
                return asked.incrementAndGet() >= question;
            }
        };
    }

    @Test
    @Slow
    void aTimeLimitEndsAPointWithinItsFirstWord() throws IOException {
        Path out = folder.resolve("r.json");
        List<String> notes = new ArrayList<>();
        List<ErrorRate> points = Simulation.builder(endless())
                .ebn0(-3)
                .maxSeconds(0.1)
                .out(out)
                .build()
                .run(new Progress() {
                    @Override
                    public void note(String line) {
                        notes.add(line);
                    }
                });
        assertThat(points).isEmpty();
        assertThat(notes).anyMatch(line -> line.startsWith("warning: maxSeconds ended -3.0 dB after 0 words"));
        assertThat(out).content().contains("\"complete\" : false");
    }

    @ParameterizedTest
    @CsvSource({"'ebch:256,131', bp", "'bch:1023,123', osd:5"})
    @Slow
    void aSimulationIsCancelledWithinAWord(String code, String decoder) throws IOException {
        Decoder.Builder options = decoder.equals("bp")
                ? endless()
                : Decoder.builder(LinearCode.builder(code).build()).decoder(decoder);
        Path out = folder.resolve("r.json");
        Simulation simulation = Simulation.builder(options).ebn0(-3).out(out).build();
        assertThatThrownBy(() -> simulation.run(cancellingAt(2))).isInstanceOf(CancellationException.class);
        assertThat(out).exists();
    }

    @Test
    @Slow
    void aDatasetIsCancelledWithinAChunk() throws IOException {
        Decoder.Builder options = Decoder.builder(LinearCode.reedMuller(5, 10)).iterations(10_000);
        try (Dataset dataset = Dataset.builder(options).ebn0(0).build()) {
            assertThatThrownBy(() -> dataset.write(folder, 100, "0/1", cancellingAt(2)))
                    .isInstanceOf(CancellationException.class)
                    .hasMessageContaining("the same command carries on");
        }
    }

    /** The work of a slow decoder is saved word by word, and that must not move the block at which a point ends. */
    @ParameterizedTest
    @ValueSource(strings = {"plain", "stratified"})
    void workThatStopsWithinABlockResumesToTheSameCounts(String sampling) throws IOException {
        Simulation.Builder builder = Simulation.builder(Decoder.builder(LinearCode.bch(15, 7))
                        .select("all")
                        .iterations(1000)
                        .threads(2))
                .ebn0(1)
                .errors(30)
                .sampling(sampling);
        ErrorRate whole = builder.build().run(Progress.NONE).getFirst();
        Path out = folder.resolve("r.json");
        Simulation saved = builder.out(out).build();
        assertThatThrownBy(() -> saved.run(cancellingAt(2))).isInstanceOf(CancellationException.class);
        assertThat(Json.parse(Files.readAllBytes(out), "").at("/points/0/words").asInt())
                .isBetween(1, 127);
        assertThat(saved.run(Progress.NONE).getFirst().figures())
                .containsEntry("words", whole.words())
                .containsEntry("ber", whole.ber());
    }
}
