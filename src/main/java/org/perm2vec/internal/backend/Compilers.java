package org.perm2vec.internal.backend;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Chooses among the installed versions of NVRTC. Machine code runs on any driver of its compiler's major version or a
 * later one. CUDA 13 needs driver 580, and has dropped the GPUs before Turing.
 */
public final class Compilers {
    private static final int TURING = 75;
    private static final String EMPTY_KERNEL = "extern \"C\" __global__ void __launch_bounds__(32)\nempty(int) {}\n";

    /** The driver's CUDA version, as in 12090 for 12.9. */
    private final int driver;

    private final List<Nvrtc> installed;

    private Compilers(int driver, List<Nvrtc> installed) {
        this.driver = driver;
        this.installed = installed;
    }

    /**
     * A line for each installed version, which has compiled a kernel to show that it is whole. This needs no driver.
     */
    public static List<String> describe() {
        return find(13_000, TURING).installed.stream().map(Compilers::describe).toList();
    }

    private static String describe(Nvrtc compiler) {
        try {
            var _ = compiler.compile("empty.cu", EMPTY_KERNEL, Map.of(), List.of(), compiler.target(TURING));
            return compiler + ", for " + compiler.range();
        } catch (DeviceException e) {
            return compiler + " cannot compile: " + e.getMessage();
        }
    }

    /**
     * Finds the installed versions. If there is none, the error says which to install for a GPU of this architecture.
     */
    public static Compilers find(int driver, int architecture) {
        List<String> missing = new ArrayList<>();
        Compilers found = new Compilers(driver, Nvrtc.installed(missing::add));
        if (found.installed.isEmpty()) {
            throw new UnavailableException("it needs NVRTC, NVIDIA's run-time compiler, but "
                    + String.join(" and ", missing) + found.advice(architecture));
        }
        return found;
    }

    /**
     * The first compiler that passes the test. Those that make machine code for the GPU come first, and the newer
     * before the older.
     */
    public Nvrtc choose(int architecture, Consumer<Nvrtc> test) {
        List<String> faults = new ArrayList<>();
        for (Nvrtc compiler : installed.stream()
                .sorted(Comparator.comparing(one -> !one.knows(architecture)))
                .toList()) {
            if (compiler.major > driver / 1000) {
                faults.add(compiler + " needs driver 580 or later");
                continue;
            }
            try {
                test.accept(compiler);
                return compiler;
            } catch (DeviceException | UnavailableException e) {
                faults.add("with " + compiler + ", " + e.getMessage());
            }
        }
        throw new UnavailableException(String.join("; ", faults) + advice(architecture));
    }

    /** How to get the version that suits the driver and the GPU, unless it is there. */
    private String advice(int architecture) {
        int major = driver >= 13_000 && architecture >= TURING ? 13 : 12;
        String wheel = major == 13 ? "nvidia-cuda-nvrtc~=13.0" : "nvidia-cuda-nvrtc-cu12";
        return installed.stream().anyMatch(one -> one.major == major)
                ? ""
                : "; run 'pip install " + wheel + "', or point CUDA_HOME at a CUDA " + major;
    }
}
