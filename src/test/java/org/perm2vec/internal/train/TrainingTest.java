package org.perm2vec.internal.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.cli.Main;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.job.Cluster;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Choices;

class TrainingTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(ModelKind.class)
    @Slow
    void resumingGivesTheSameModel(ModelKind kind) throws IOException {
        TrainSettings settings = NetworksTest.settings(kind, Ablation.NONE, 640, kind == ModelKind.WBP ? 0 : 384);
        try (WordSource words = NetworksTest.words()) {
            new Trainer(settings, words, Monitor.SILENT, 1e9).run(folder.resolve("whole"), "");
        }
        int stops = 0;
        AtomicInteger steps = new AtomicInteger();
        Monitor impatient = new Monitor() {
            @Override
            public boolean cancelled() {
                return steps.incrementAndGet() % 3 == 0;
            }
        };
        while (!Files.exists(folder.resolve("parts"))) {
            try (WordSource words = NetworksTest.words()) {
                new Trainer(settings, words, impatient, 1e9).run(folder.resolve("parts"), "");
            } catch (CancellationException _) {
                stops++;
            }
        }
        assertThat(stops).isGreaterThanOrEqualTo(3);
        assertThat(folder.resolve("parts")).hasSameBinaryContentAs(folder.resolve("whole"));
        assertThat(Fixtures.digests(folder)).containsOnlyKeys("whole", "parts");
    }

    private static double ber(String options, Object... values) {
        return Cli.run("simulate --code bch:15,7 --ebn0 4 --errors 600 --json " + options, values)
                .json()
                .path("points")
                .path(0)
                .path("ber")
                .asDouble();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "gps --embedding 16 --samples 150k --batch 250 --learning-rate 0.005 --walks 100 | --select gps | 0.8",
                "compact --samples 60k --listwise 60k --batch 256 --hidden 32,16 --shortlist 16 | --select compact | 0.6",
                "wbp --samples 40k | --decoder wbp --select random | 0.93"
            })
    @Slow
    void aShortTrainingBeatsRandomSelection(String training, String use, double share) {
        Path model = folder.resolve("model.safetensors");
        Cli.run("train --code bch:15,7 --out {} --model " + training, model).ok();
        assertThat(ber(use + " --weights {}", model)).isLessThan(share * ber("--select random"));
    }

    @Test
    @Slow
    void aDatasetTrainsAModelWithinATimeBudget() {
        Path data = folder.resolve("data");
        Path model = folder.resolve("model.safetensors");
        Cli.run("dataset --code bch:15,7 --words 20000 --shard-size 9000 --out {}", data)
                .ok();
        Cli.run(
                        "train --model compact --samples 60k --listwise 60k --batch 256 --hidden 32,16 --data {} --out {}",
                        data,
                        model)
                .ok();
        assertThat(ber("--weights {}", model)).isLessThan(0.6 * ber("--select random"));
        assertThat(Cli.run("train --model compact --samples 1G --minutes 0.01 --json --data {} --out {}", data, model)
                        .json()
                        .path("samples")
                        .asLong())
                .isBetween(1L, 100_000_000L);
        Cli.run("train --model compact --iterations 4 --data {} --out {}", data, model)
                .refused("iterations is 5");
        Cli.run("train --model compact --code bch:15,5 --data {} --out {}", data, model)
                .refused("another code");
    }

    @Test
    void aModelIsContinuedAndKeepsItsHistory() throws IOException {
        Path start = Path.of("src/test/resources/formats/v1/compact.safetensors");
        Path model = folder.resolve("model.safetensors");
        String line =
                "train --code bch:15,7 --model compact --samples 0 --listwise 64 --batch 64 --shortlist 12 --init {} --out {}";
        Cli.run(line, start, model).refused("--hidden 8");
        Cli.run(line + " --hidden 8", start, model).ok();
        assertThat(ber("--weights {}", model)).isCloseTo(ber("--weights {}", start), withinPercentage(10));
        assertThat(Models.read(model).text("command"))
                .startsWith(Models.read(start).text("command") + " && ");
        assertThat(Models.read(model).samples()).isEqualTo(Models.read(start).samples() + 128);
    }

    @Test
    void aModelThatIsWorseThanItsBaselineDrawsAWarningAndTheOldOneIsKept() throws IOException {
        Path model = Files.writeString(folder.resolve("model.safetensors"), "an earlier model");
        Cli run = Cli.run("train --code bch:31,16 --model wbp --learning-rate 1 --samples 6000 --json --out {}", model);
        assertThat(run.err()).contains("worse than plain BP", "kept as");
        assertThat(run.json().path("validation_ber").asDouble())
                .isGreaterThan(run.json().path("baseline_ber").asDouble());
        assertThat(folder.resolve("model.safetensors.old-1")).hasContent("an earlier model");
    }

    @Test
    @Slow
    void aCheckpointGivesItsModelAndResumesWithMoreTimeAndData() throws IOException {
        Path data = folder.resolve("data");
        Path model = folder.resolve("model.safetensors");
        String make = "dataset --code bch:15,7 --words 2000 --shard-size 500 --out {} --shard {}";
        Cli.run(make, data, "0/2").ok();
        String train =
                "train --model compact --samples 6400 --listwise 640 --batch 64 --hidden 8 --data {} --out {} --minutes {}";
        // Output that has failed stops it after one step.
        PrintWriter failed = new PrintWriter(Writer.nullWriter());
        failed.close();
        failed.print("");
        StringWriter said = new StringWriter();
        assertThat(Main.run(Cli.words(train, data, model, 5), Cluster.LOCAL, failed, new PrintWriter(said)))
                .isEqualTo(1);
        assertThat(said.toString()).contains("at stage 1 of 4 after 64 samples");
        Path checkpoint = AtomicFile.checkpointOf(model);
        Cli.run("simulate --code bch:15,7 --weights {}", checkpoint).refused("--export");
        Path early = folder.resolve("early.safetensors");
        Cli.run(train + " --export {}", data, model, 5, early).ok();
        assertThat(Models.read(early).samples()).isEqualTo(64);
        Cli.run(make, data, "1/2").ok();
        Cli.run(train + " --seed 2", data, model, 9).refused("other settings", "seed");
        assertThat(Cli.run(train, data, model, 9).ok().err())
                .containsSubsequence("resuming from", "stage 1 of 4", "stage 2 of 4", "stage 3 of 4", "stage 4 of 4");
        assertThat(checkpoint).doesNotExist();
    }

    @Test
    void batchesAreBalanced() {
        try (WordSource words = NetworksTest.words()) {
            float[] labels = new Sampler(NetworksTest.settings(ModelKind.COMPACT, Ablation.NONE, 1, 0), words)
                    .balanced(1000, 5, new SplittableRandom(1))
                    .labels();
            assertThat(IntStream.range(0, 1000).filter(i -> labels[i] == 1).count())
                    .isEqualTo(500);
        }
    }

    @Test
    void walksFollowTheGraphWithTheirBias() {
        ParityCheck h = Codes.named("bch:15,7").h();
        ToLongFunction<Double> returns = p -> new Node2Vec(Choices.NONE
                        .with(TrainOptions.WALKS, 500)
                        .with(TrainOptions.WALK_LENGTH, 3)
                        .with(TrainOptions.RETURN_P, p))
                .walk(h, new Random(1)).stream()
                        .filter(walk -> {
                            assertThat(h.row(Math.max(walk[0], walk[1]) - 15)).contains(Math.min(walk[0], walk[1]));
                            return walk[2] == walk[0];
                        })
                        .count();
        assertThat(returns.applyAsLong(0.1)).isGreaterThan(2 * returns.applyAsLong(10.0));
    }
}
