package org.perm2vec.internal.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.Decoder;
import org.perm2vec.ErrorRate;
import org.perm2vec.LinearCode;
import org.perm2vec.OwnDecoder;
import org.perm2vec.Progress;
import org.perm2vec.Simulation;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.Provider;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.model.Tensor;
import org.perm2vec.internal.verify.Samples;

/** The production host code and kernels against the stand-in driver. scripts/check-cuda builds that, and runs this. */
class StandInCheck {
    private static final String SIMULATE = "simulate --code bch:31,16 --ebn0 2,4 --errors 40 --json ";

    @ParameterizedTest
    @CsvSource({"1, cuda, must be bit-identical", "2, cublas, cuBLAS 12.99"})
    void verifyPasses(int devices, String scorer, String also) throws IOException {
        Cli run = new StandIn("DEVICES=" + devices, "SEED=" + devices)
                .vectorHost()
                .run("verify --backend cuda --scorer " + scorer)
                .ok();
        assertThat(run.out()).contains(also);
        assertThat(run.out().substring(run.out().indexOf("to paste into a report")))
                .contains(
                        "GPU " + (devices - 1),
                        "NVRTC 12.999",
                        "backend cuda: ",
                        "scorer " + scorer + ": ",
                        " 0 failed");
    }

    @ParameterizedTest
    @CsvSource({
        "1, --select none",
        "2, --select random --top 3 --decoder wbp",
        "2, --select adaptive --post osd:1 --max-words 500",
        "1, --decoder algebraic --post bp --select random --top 2",
        "2, --group affine --select adaptive --max-words 200",
        "1, --group affine --select random --top 2 --sampling stratified",
        "1, --select none --decoder min-sum --sampling stratified",
        "2, --select compact --top 2 --scorer cpu --max-words 500"
    })
    void simulateCountsAsTheCpuDoes(String devices, String options) throws IOException {
        StandIn machine = new StandIn("DEVICES=" + devices).vectorHost();
        Cli gpu = machine.run(SIMULATE + options);
        assertThat(gpu.json().path("backend").asText()).startsWith("cuda");
        assertThat(machine.counted("waits")).isPositive();
        assertThat(machine.counted("spins")).isZero();
        assertThat(gpu.counts())
                .isEqualTo(Cli.run(SIMULATE + options + " --backend cpu").counts());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rm:2,6 --decoder sc",
                "rm:2,6 --decoder sc --top 3 --post osd:1",
                "polar:64,min=13 --crc 0xb --select random --top 4",
                "polar:64,min=13 --crc 0xb --decoder scl:4 --select random --top 2",
                "nr-ldpc:60,28 --decoder min-sum --iterations 6 --drop-check 0 --top 4 --errors 10",
                "nr-ldpc:60,28 --iterations 3 --schedule layered --top 32 --errors 2"
            })
    void otherDecodersCountAsTheCpuDoes(String options) throws IOException {
        String line = "simulate --ebn0 2 --max-words 600 --json --code " + options + " --backend ";
        assertThat(new StandIn().run(line + "cuda").counts())
                .isEqualTo(Cli.run(line + "cpu").counts());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--decoder osd:1 | osd:1 has no CUDA kernel, so it runs only on the CPU; the GPU holds the words",
                "--select none --post algebraic | algebraic has no CUDA kernel, so it runs only on the CPU; the GPU holds the words, and runs bp"
            })
    void anExplicitBackEndSaysWhatRunsWhere(String options, String note) throws IOException {
        Cli gpu = new StandIn().run(SIMULATE + options + " --backend cuda");
        assertThat(gpu.err().lines()).contains(note);
        assertThat(gpu.counts())
                .isEqualTo(Cli.run(SIMULATE + options + " --backend cpu").counts());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--select gps --max-words 12",
                "--group affine --top 2 --max-words 60",
                "--select compact --top 2 --max-words 200 --backend cpu"
            })
    void bothScorersRankAsTheCpuDoes(String options) throws IOException {
        List<String> expected = Cli.run(SIMULATE + options + " --scorer cpu").counts();
        for (String scorer : List.of("cuda", "cublas")) {
            assertThat(new StandIn("DEVICES=2")
                            .run(SIMULATE + options + " --scorer " + scorer)
                            .counts())
                    .isEqualTo(expected);
        }
    }

    /** Scores one batch of pairs of (63,45), with the named scorer and kind of model. */
    public static final class Scoring {
        static final int WORDS = 32;
        static final int EACH = 64;

        public static void main(String[] names) {
            ModelKind kind = ModelKind.valueOf(names[1]);
            Code code = Samples.code(kind == ModelKind.GPS ? "bch:63,45" : "bch:63,45 affine");
            RankNetwork network =
                    Models.bundled(code, kind, "bp").orElseThrow().ranker(code).network();
            try (Batch words = Provider.cuda().backend(Demand.ALL).open(code, 0);
                    Scorer scorer = Provider.cuda().scorer(names[0], Demand.ALL).open(code, network, 0)) {
                words.transmit(WordStream.of(code, 4, 1), 0, WORDS);
                scorer.score(
                        words, Trials.shared(Trials.range(WORDS), WORDS, Trials.range(EACH)), new float[WORDS * EACH]);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"GPS", "COMPACT"})
    void theFusedScorerMovesAtMostAFifthOfTheBytes(String kind) throws IOException {
        StandIn machine = new StandIn("TRAFFIC=1", "MEMORY_MB=4096");
        machine.run(Scoring.class, "cuda " + kind).ok();
        long fused = machine.counted("traffic") / (Scoring.WORDS * Scoring.EACH);
        machine.run(Scoring.class, "cublas " + kind).ok();
        long cublas = machine.counted("traffic") / (Scoring.WORDS * Scoring.EACH);
        System.out.println(kind + ": bytes for a pair: fused " + fused + ", cublas " + cublas);
        assertThat(fused).isBetween(1L, cublas / 5);
    }

    @Test
    void autoTakesTheFusedScorerUnlessTheModelIsTooWideForIt(@TempDir Path folder) throws IOException {
        String line = SIMULATE + "--select compact --max-words 4";
        assertThat(new StandIn().run(line).json().path("backend").asText()).contains("scorer cuda");
        line += " --weights {}";
        Path wide = wideModel(folder);
        new StandIn().run(line + " --scorer cuda", wide).refused("cuda scorer cannot run this model", "2000 outputs");
        Cli auto = new StandIn().run(line, wide);
        assertThat(auto.json().path("backend").asText()).contains("scorer cublas");
        assertThat(auto.err()).contains("scoring with cublas, since", "2000 outputs");
        Cli neither = new StandIn("CUBLAS_FACTOR=2").run(line, wide);
        assertThat(neither.err()).contains("warning: scoring on the CPU");
        assertThat(neither.counts()).isEqualTo(Cli.run(line, wide).counts());
    }

    private static Path wideModel(Path folder) throws IOException {
        Model bundled = Models.bundled(Codes.named("bch:31,16"), ModelKind.COMPACT, "bp")
                .orElseThrow();
        int inputs = bundled.tensor("layers.0.weight").shape()[1];
        Map<String, Tensor> tensors = new TreeMap<>(bundled.tensors());
        tensors.keySet().removeIf(name -> name.startsWith("layers."));
        tensors.put("layers.0.weight", Tensor.matrix(2000, inputs, new float[2000 * inputs]));
        tensors.put("layers.0.bias", Tensor.vector(new float[2000]));
        tensors.put("layers.1.weight", Tensor.matrix(1, 2000, new float[2000]));
        tensors.put("layers.1.bias", Tensor.vector(new float[1]));
        Path file = folder.resolve("wide.safetensors");
        Models.write(file, new Model("wide", bundled.metadata(), tensors), Monitor.SILENT);
        return file;
    }

    @ParameterizedTest
    @ValueSource(strings = {"bch:31,16 --decoder osd:1", "rm:2,5 --decoder bp --select greedy --top 2"})
    void autoTakesTheCpuForWorkThatIsAllOnTheHost(String options) throws IOException {
        Cli run = new StandIn().run("simulate --ebn0 2 --max-words 50 --json --code " + options);
        assertThat(run.json().path("backend").asText()).startsWith("cpu");
    }

    /** Simulates a user's decoder that spoils some words, codewords among them. */
    public static final class Spoiling {
        public static void main(String[] backends) throws IOException {
            OwnDecoder own = (llr, bits) -> IntStream.range(0, llr.limit())
                    .forEach(i -> bits.put((byte) (llr.get(i) < 0 ^ (i % 15 == 0 && llr.get(i) > 9) ? 1 : 0)));
            for (String backend : backends) {
                Decoder.Builder decoder = Decoder.builder(LinearCode.bch(15, 7))
                        .decoder(own)
                        .select("random")
                        .top(2)
                        .backend(backend);
                ErrorRate point = Simulation.builder(decoder)
                        .ebn0(7)
                        .maxWords(300)
                        .build()
                        .run(Progress.NONE)
                        .getFirst();
                System.out.println(point.fer() + " " + point.ber());
            }
        }
    }

    @Test
    void aUsersDecoderCountsAsOnTheCpu() throws IOException {
        List<String> rates =
                new StandIn().run(Spoiling.class, "cuda cpu").ok().out().lines().toList();
        assertThat(rates).containsExactly(rates.getLast(), rates.getLast());
    }

    @Test
    void runningOutOfMemoryHalvesTheBatchAndChangesNoByte(@TempDir Path folder) throws IOException {
        String line = "dataset --code bch:31,16 --words 150 --out {} --backend {}";
        new StandIn("LARGEST_ALLOCATION=10000", "DEVICES=2")
                .run(line, folder.resolve("gpu"), "cuda")
                .ok();
        Cli.run(line, folder.resolve("cpu"), "cpu").ok();
        assertThat(Fixtures.digests(folder.resolve("gpu"))).isEqualTo(Fixtures.digests(folder.resolve("cpu")));
        Cli hopeless = new StandIn("LARGEST_ALLOCATION=100").run(SIMULATE + "--backend cuda");
        assertThat(hopeless.status()).isEqualTo(1);
        assertThat(hopeless.err()).contains("too little free memory");
    }

    @Test
    void aLostDeviceLeavesFinishedWorkSaved(@TempDir Path folder) throws IOException {
        String line = "simulate --code bch:31,16 --select none --ebn0 1,5 --errors 200 --json --out {} --backend {}";
        Cli lost = new StandIn("LOSE_AFTER=60").run(line, folder.resolve("r.json"), "cuda");
        assertThat(lost.status()).isEqualTo(1);
        assertThat(lost.err()).contains("CUDA_ERROR_LAUNCH_FAILED").doesNotContain("\tat ");
        JsonNode saved = Json.parse(Files.readAllBytes(folder.resolve("r.json.checkpoint")), "the checkpoint");
        assertThat(saved.at("/state/0/strata/0/counts/word_errors").asInt()).isGreaterThanOrEqualTo(200);
        Cli resumed = Cli.run(line, folder.resolve("r.json"), "cpu");
        // A point that was computed again would have another time.
        assertThat(resumed.json().at("/points/0/seconds")).isEqualTo(saved.at("/state/0/seconds"));
        assertThat(resumed.counts())
                .isEqualTo(Cli.run(line, folder.resolve("whole.json"), "cpu").counts());
    }

    @Test
    void missingDevicesAreNamed() throws IOException {
        new StandIn("DEVICES=0").run(SIMULATE + "--backend cuda").refused("CUDA_ERROR_NO_DEVICE");
        assertThat(new StandIn("DEVICES=0").run(SIMULATE.strip()).ok().err()).contains("using the CPU");
        new StandIn().run(SIMULATE + "--devices 1").refused("no GPU 1");
    }

    @Test
    void noLaunchOutlastsTheWatchdog(@TempDir Path folder) throws IOException {
        String line = "dataset --code bch:31,16 --ebn0 0 --words 40 --out {} --backend {}";
        StandIn machine = new StandIn("WATCHDOG_KHZ=500");
        machine.run(line, folder.resolve("gpu"), "cuda").ok();
        Cli.run(line, folder.resolve("cpu"), "cpu").ok();
        assertThat(Fixtures.digests(folder.resolve("gpu"))).isEqualTo(Fixtures.digests(folder.resolve("cpu")));
        machine.run(SIMULATE + "--select none --iterations 500").refused("display watchdog");
    }

    @Test
    void adaptiveBringsDownOnlyTheUnprovenWords() throws IOException {
        StandIn machine = new StandIn();
        machine.run("simulate --code bch:63,45 --select adaptive --ebn0 6 --max-words 2000")
                .ok();
        assertThat(machine.counted("bytes_down") / 2000)
                .as("where the LLRs of a word take 252")
                .isBetween(1L, 60L);
    }

    @Test
    void compactWaitsAFewTimesForABatch() throws IOException {
        long[] waits = new long[2];
        for (int i = 0; i < waits.length; i++) {
            StandIn machine = new StandIn();
            machine.run(
                            "simulate --code bch:31,16 --select compact --top 5 --ebn0 {} --max-words 64 --threads 2",
                            i == 0 ? "3" : "3,3.5")
                    .ok();
            waits[i] = machine.counted("waits");
        }
        // The second point's words are shared among three workers, one of them spare, so they make three batches.
        assertThat((waits[1] - waits[0]) / 3.0).isBetween(1.0, 5.0);
    }

    @Test
    void throughputIsMeasuredThoughLaterWorkersFindLessMemory() throws IOException {
        Cli run = new StandIn("INSTANT=1")
                .run("bench --code bch:15,7 --backend cuda --scorer cpu --threads 8 --seconds 0.01");
        assertThat(run.ok().out()).containsPattern("BP, 5 iterations, 9 workers, on cuda +\\d");
    }

    @Test
    void latencyTellsKernelsFromTransfersAndTheHost() throws IOException {
        Cli run = new StandIn("INSTANT=1")
                .run("bench latency --code bch:31,16 --backend cuda --scorer cublas --batches 1 --seconds 0.01 --json");
        assertThat(run.json().path("results"))
                .filteredOn(row -> row.toString().contains("\"cuda\"") && row.has("p50_us"))
                .isNotEmpty()
                .allMatch(row -> row.has("kernel_p50_us") && row.has("transfer_p50_us") && row.has("host_p50_us"));
        assertThat(run.out()).contains("stand-in, not a GPU");
    }

    /** The stand-in must be able to fail: each row breaks the kernel source in one way. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "flooding.cuh | wbp | __syncthreads();  // All products of a row exist. | '' | differ from the reference",
                "flooding.cuh | wbp | g < GROUPS; g += THREADS | g <= GROUPS; g += THREADS | access outside device memory",
                "warp.cuh | bp | __syncwarp(FULL_MASK);  // All products of a row exist. | '' | differ from the reference",
                "warp.cuh | bp | __launch_bounds__(BLOCK, 3) | __launch_bounds__(WARP) | LAUNCH_OUT_OF_RESOURCES",
                "warp.cuh | bp | work[BLOCK / WARP] | work[BLOCK] | too much shared data"
            })
    void aBrokenKernelIsCaught(
            String file, String rule, String sound, String broken, String symptom, @TempDir Path classes)
            throws IOException {
        String source = Files.readString(Path.of("kernels", file));
        assertThat(source).contains(sound);
        Files.writeString(
                Files.createDirectories(classes.resolve("org/perm2vec/kernels")).resolve(file),
                source.replace(sound, broken));
        Cli run = new StandIn()
                .firstOnClassPath(classes)
                .run("verify --backend cuda --scorer cpu --only {}", "cuda: bch:63,36 " + rule);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out() + run.err()).contains(symptom);
    }
}
