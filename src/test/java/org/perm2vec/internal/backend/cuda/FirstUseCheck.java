package org.perm2vec.internal.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;

/** What a GPU's owner meets on machines that are set up in ordinary ways, against the stand-in driver. */
class FirstUseCheck {
    private static final String SIMULATE = "simulate --code bch:31,16 --select none --ebn0 2 --errors 20 --json";

    @TempDir
    Path folder;

    /** A machine with the driver alone on its library path. */
    private StandIn driverOnly() throws IOException {
        Fixtures.assume(
                !Files.exists(Path.of("/usr/local/cuda/lib64/libnvrtc.so")),
                "this machine has CUDA, which would be found");
        StandIn machine = new StandIn()
                .with("LD_LIBRARY_PATH", install("driver", "libcuda.so.1"))
                .with("HOME", folder);
        List.of("CUDA_HOME", "CUDA_PATH", "VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONPATH")
                .forEach(name -> machine.with(name, ""));
        return machine;
    }

    private Path install(String below, String library) throws IOException {
        Path place = Files.createDirectories(folder.resolve(below));
        Files.createSymbolicLink(place.resolve(library), StandIn.home().resolve(library));
        return place;
    }

    @ParameterizedTest
    @CsvSource({
        "CUDA_HOME, toolkit, toolkit/lib64, toolkit/lib64",
        "CONDA_PREFIX, env, env/lib, env/targets/x86_64-linux/lib",
        "VIRTUAL_ENV, v, v/lib/python3.12/site-packages/nvidia/cuda_nvrtc/lib, v/lib/python3.12/site-packages/nvidia/cublas/lib"
    })
    void librariesAreFoundWhereInstallersPutThem(String variable, String prefix, String nvrtc, String cublas)
            throws IOException {
        install(nvrtc, "libnvrtc.so.12");
        install(cublas, "libcublas.so.12");
        Cli run = driverOnly().with(variable, folder.resolve(prefix)).run("devices --json");
        assertThat(run.json().at("/cublas/available").asBoolean()).as(run.out()).isTrue();
    }

    @Test
    void cuda13AloneRunsAllButCublasOnADriverThatIsNewEnough() throws IOException {
        install("v/lib/python3.13/site-packages/nvidia/cu13/lib", "libnvrtc.so.13");
        StandIn machine = driverOnly().with("VIRTUAL_ENV", folder.resolve("v"));
        String line = "simulate --code bch:31,16 --select compact --ebn0 2 --max-words 20 --json --backend ";
        machine.run(line + "cuda").refused("needs driver 580", "pip install nvidia-cuda-nvrtc-cu12");
        machine.with("STANDIN_DRIVER", 13_000);
        Cli run = machine.run(line + "cuda");
        assertThat(run.json().path("backend").asText()).contains("scorer cuda");
        assertThat(run.counts()).isEqualTo(Cli.run(line + "cpu").counts());
        machine.run(line + "cuda --scorer cublas").refused("pip install nvidia-cublas-cu12");
    }

    @ParameterizedTest
    @CsvSource({"DRIVER=13000, ARCH=89, NVRTC 13", "DRIVER=12090, ARCH=89, NVRTC 12", "DRIVER=13000, ARCH=50, NVRTC 12"
    })
    void theCompilerSuitsTheDriverAndTheGpu(String driver, String card, String compiler) throws IOException {
        Cli run = new StandIn(driver, card).run("verify --scorer cpu --json --only {}", "cpu: bch:15,7 compact");
        assertThat(run.json().path("versions")).map(JsonNode::asText).contains(compiler + ".999");
    }

    @ParameterizedTest
    @CsvSource({"CUBLAS_STATUS=8, CUBLAS_STATUS_ARCH_MISMATCH", "CUBLAS_FACTOR=2, a test product was wrong"})
    void aCublasThatLoadsButDoesNotWorkIsRefused(String fault, String cause) throws IOException {
        new StandIn(fault).run(SIMULATE + " --scorer cublas").refused("cuBLAS does not work on GPU 0", cause);
    }

    @Test
    void verifySaysWhenItCouldNotCheckTheGpu() throws IOException {
        StandIn machine = driverOnly();
        assertThat(machine.run("verify --only {}", "bch:31,16 bp")
                        .ok()
                        .out()
                        .lines()
                        .toList()
                        .getLast())
                .contains("on cpu", "CUDA was NOT checked");
        machine.run("verify --backend cuda --scorer cublas").refused("libnvrtc.so.12 was not found");
    }

    @ParameterizedTest
    @CsvSource({
        "DRIVER=11080, ARCH=89, install driver 525",
        "DRIVER=12090, BUSY=0, CUDA_ERROR_DEVICE_UNAVAILABLE",
        "DRIVER=12090, ARCH=35, as old as sm_35",
        "DRIVER=12040, ARCH=120, CUDA_ERROR_UNSUPPORTED_PTX_VERSION"
    })
    void aGpuThatCannotRunAKernelLeavesTheWorkToTheCpu(String driver, String card, String cause) throws IOException {
        Cli run = new StandIn(driver, card).run(SIMULATE).ok();
        assertThat(run.err()).contains("warning: using the CPU", cause);
        assertThat(run.json().path("backend").asText()).startsWith("cpu");
    }

    @ParameterizedTest
    @CsvSource({"DRIVER=12000, ARCH=75", "DRIVER=13000, ARCH=130"})
    void anOlderDriverAndANewerGpuBothWork(String driver, String card) throws IOException {
        assertThat(new StandIn(driver, card).run(SIMULATE + " --backend cuda").counts())
                .isEqualTo(Cli.run(SIMULATE + " --backend cpu").counts());
    }

    @ParameterizedTest
    @CsvSource({"BUSY=0", "ARCH0=35"})
    void oneBadCardIsNamedAndLeftOutUnlessItWasAskedFor(String fault) throws IOException {
        StandIn machine = new StandIn("DEVICES=2", fault);
        Cli run = machine.run(SIMULATE).ok();
        assertThat(run.err()).contains("left out: GPU 0");
        assertThat(run.json().path("backend").asText()).contains("GPU 1").doesNotContain("GPU 0");
        machine.run(SIMULATE + " --devices 0,1").refused("GPU 0");
    }

    @Test
    void oneWordTakesOneContextAndAFewMegabytes() throws IOException {
        Path word = Files.writeString(folder.resolve("word.txt"), "-1" + " 2".repeat(62) + "\n");
        StandIn machine = new StandIn("DEVICES=2", "MEMORY_MB=24000");
        machine.run("decode --code bch:63,45 --select compact --backend cuda --in {} --out -", word)
                .ok();
        assertThat(machine.counted("contexts")).isEqualTo(1);
        assertThat(machine.counted("memory")).isBetween(1L, 4L << 20);
    }

    @Test
    void jobsThatStartTogetherIgnoreACutLibraryAndLeaveNothingBehind() throws IOException {
        Path cut = Files.writeString(folder.resolve("libJCudaDriver-12.6.0-linux-x86_64.so"), "\177ELF");
        List<Process> jobs = new ArrayList<>();
        while (jobs.size() < 3) {
            jobs.add(new StandIn().flag("-Djava.io.tmpdir=" + folder).start("devices --json"));
        }
        for (Process job : jobs) {
            assertThat(Cli.finish(job).json().at("/cuda/available").asBoolean()).isTrue();
        }
        assertThat(folder.toFile().listFiles()).containsExactly(cut.toFile());
    }

    @Test
    void anUnusableTemporaryFolderIsNamed() throws IOException {
        Path missing = folder.resolve("missing");
        new StandIn()
                .flag("-Djava.io.tmpdir=" + missing)
                .run(SIMULATE + " --backend cuda")
                .refused("temporary folder " + missing);
    }

    @Test
    void aFailedPinnedAllocationIsNotBlamedOnTheGpu() throws IOException {
        Cli run = new StandIn("LARGEST_PINNED=100").run(SIMULATE + " --backend cuda");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("the host cannot pin memory").doesNotContain("too little free memory");
    }
}
