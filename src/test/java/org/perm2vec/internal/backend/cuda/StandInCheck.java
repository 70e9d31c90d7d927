package org.perm2vec.internal.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.io.Json;

/** The production host code and kernels against the stand-in driver. scripts/check-cuda builds that, and runs this. */
class StandInCheck {
    private static final String SIMULATE = "simulate --code bch:31,16 --ebn0 2,4 --errors 40 --json ";

    @TempDir
    static Path cache;

    private static Cli run(Map<String, String> settings, Path firstOnClassPath, String line, Object... values)
            throws IOException {
        String home = System.getenv("STANDIN_HOME");
        Fixtures.assume(home != null, "run scripts/check-cuda, which builds the stand-in driver");
        ProcessBuilder process = Cli.process(
                List.of("-cp", firstOnClassPath + File.pathSeparator + System.getProperty("java.class.path")),
                line,
                values);
        process.environment().putAll(Map.of("LD_LIBRARY_PATH", home, "PERM2VEC_CACHE", cache.toString()));
        process.environment().putAll(settings);
        return Cli.finish(process.start());
    }

    private static Cli run(Map<String, String> settings, String line, Object... values) throws IOException {
        return run(settings, cache, line, values);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "2"})
    void verifyPasses(String devices) throws IOException {
        Cli run = run(
                        Map.of("STANDIN_DEVICES", devices, "STANDIN_SEED", devices),
                        "verify --backend cuda --scorer cublas")
                .ok();
        assertThat(run.out())
                .contains("GPU " + (Integer.parseInt(devices) - 1), "backend cuda", "scorer cublas", " 0 failed");
    }

    @ParameterizedTest
    @CsvSource({
        "1, --select none",
        "2, --select random --top 3 --decoder wbp",
        "2, --select adaptive --post osd:1 --max-words 500",
        "1, --decoder algebraic --post bp --select random --top 2",
        "1, --select none --decoder min-sum --sampling stratified",
        "2, --select compact --top 2 --scorer cpu --max-words 500"
    })
    void simulateCountsAsTheCpuDoes(String devices, String options) throws IOException {
        Cli gpu = run(Map.of("STANDIN_DEVICES", devices), SIMULATE + options);
        assertThat(gpu.json().path("backend").asText()).startsWith("cuda");
        assertThat(gpu.counts())
                .isEqualTo(Cli.run(SIMULATE + options + " --backend cpu").counts());
    }

    @ParameterizedTest
    @ValueSource(strings = {"--select gps --max-words 40", "--select compact --top 2 --max-words 200 --backend cpu"})
    void cublasRanksAsTheCpuDoes(String options) throws IOException {
        assertThat(run(Map.of("STANDIN_DEVICES", "2"), SIMULATE + options + " --scorer cublas")
                        .counts())
                .isEqualTo(Cli.run(SIMULATE + options + " --scorer cpu").counts());
    }

    @Test
    void runningOutOfMemoryHalvesTheBatchAndChangesNoByte(@TempDir Path folder) throws IOException {
        String line = "dataset --code bch:31,16 --words 150 --out {} --backend {}";
        run(Map.of("STANDIN_LARGEST_ALLOCATION", "10000", "STANDIN_DEVICES", "2"), line, folder.resolve("gpu"), "cuda")
                .ok();
        Cli.run(line, folder.resolve("cpu"), "cpu").ok();
        assertThat(Fixtures.digests(folder.resolve("gpu"))).isEqualTo(Fixtures.digests(folder.resolve("cpu")));
        Cli hopeless = run(Map.of("STANDIN_LARGEST_ALLOCATION", "100"), SIMULATE + "--backend cuda");
        assertThat(hopeless.status()).isEqualTo(1);
        assertThat(hopeless.err()).contains("too little free memory");
    }

    @Test
    void aLostDeviceLeavesFinishedWorkSaved(@TempDir Path folder) throws IOException {
        String line = "simulate --code bch:31,16 --select none --ebn0 1,5 --errors 200 --json --out {} --backend {}";
        Cli lost = run(Map.of("STANDIN_LOSE_AFTER", "60"), line, folder.resolve("r.json"), "cuda");
        assertThat(lost.status()).isEqualTo(1);
        assertThat(lost.err()).contains("CUDA_ERROR_LAUNCH_FAILED").doesNotContain("\tat ");
        JsonNode saved = Json.parse(Files.readAllBytes(folder.resolve("r.json.checkpoint")), "the checkpoint");
        assertThat(saved.at("/points/0/strata/0/word_errors").asInt()).isGreaterThanOrEqualTo(200);
        Cli resumed = Cli.run(line, folder.resolve("r.json"), "cpu");
        // A point that was computed again would have another time.
        assertThat(resumed.json().at("/points/0/seconds")).isEqualTo(saved.at("/points/0/seconds"));
        assertThat(resumed.counts())
                .isEqualTo(Cli.run(line, folder.resolve("whole.json"), "cpu").counts());
    }

    @Test
    void missingDevicesAreNamed() throws IOException {
        run(Map.of("STANDIN_DEVICES", "0"), SIMULATE + "--backend cuda").refused("CUDA_ERROR_NO_DEVICE");
        assertThat(run(Map.of("STANDIN_DEVICES", "0"), SIMULATE.strip()).ok().err())
                .contains("using the CPU");
        run(Map.of(), SIMULATE + "--devices 1").refused("no GPU 1");
    }

    /** The stand-in must be able to fail: each row breaks the kernel source in one way. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "__syncthreads();  // All products of a row exist. | '' | differ from the reference",
                "g < GROUPS; g += THREADS | g <= GROUPS; g += THREADS | access outside device memory"
            })
    void aBrokenKernelIsCaught(String sound, String broken, String symptom, @TempDir Path classes) throws IOException {
        String source = Files.readString(Path.of("kernels", "bp.cuh"));
        assertThat(source).contains(sound);
        Files.writeString(
                Files.createDirectories(classes.resolve("org/perm2vec/kernels")).resolve("bp.cuh"),
                source.replace(sound, broken));
        Cli run = run(Map.of(), classes, "verify --backend cuda --scorer cpu --only {}", "cuda: bch:63,36 bp");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out() + run.err()).contains(symptom);
    }
}
