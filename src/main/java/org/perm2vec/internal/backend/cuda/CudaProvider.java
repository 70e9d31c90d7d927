package org.perm2vec.internal.backend.cuda;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import jcuda.driver.JCudaDriver;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Compilers;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.backend.LocalRank;
import org.perm2vec.internal.backend.Provider;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.UnavailableException;

/** Finds the GPUs that work, and says what is wrong with the rest. */
public final class CudaProvider implements Provider {
    /** CUDA 12.0. Machine code from any CUDA 12 compiler runs on it. */
    private static final int LEAST_DRIVER = 12_000;

    /** One object for each device in the process, so that each context is retained once. */
    private static final Map<Integer, Gpu> GPUS = new ConcurrentHashMap<>();

    private final int driver;
    private final int count;

    public CudaProvider() {
        Natives.DRIVER.require();
        int[] found = new int[1];
        try {
            Cuda.check(JCudaDriver.cuDriverGetVersion(found), "cuDriverGetVersion");
            driver = found[0];
            if (driver < LEAST_DRIVER) {
                throw new UnavailableException("the NVIDIA driver supports " + driverVersion()
                        + ", and CUDA 12 is needed; install driver 525 or later");
            }
            Cuda.check(JCudaDriver.cuInit(0), "cuInit");
            Cuda.check(JCudaDriver.cuDeviceGetCount(found), "cuDeviceGetCount");
        } catch (DeviceException e) {
            throw new UnavailableException("the NVIDIA driver finds no usable GPU: " + e.getMessage(), e);
        }
        count = found[0];
        if (count == 0) {
            throw new UnavailableException("the NVIDIA driver finds no GPU");
        }
    }

    @Override
    public Backend backend(Demand demand) {
        return new CudaBackend(usable(demand));
    }

    @Override
    public ScorerBackend scorer(String name, Demand demand) {
        Fleet fleet = usable(demand);
        return name.equals("cublas") ? new CublasScorers(fleet, Cublas.prove(fleet.gpus())) : new CudaBackend(fleet);
    }

    @Override
    public List<String> devices() {
        Fleet fleet = usable(Demand.ALL);
        return Stream.concat(fleet.gpus().stream().map(Gpu::toString), fleet.skipped().stream())
                .toList();
    }

    /** The GPUs that have run a kernel. One that the user named must; others are left out if they cannot. */
    private Fleet usable(Demand demand) {
        List<Integer> named = demand.devices().stream().distinct().toList();
        for (int device : named) {
            if (device < 0 || device >= count) {
                throw new UnavailableException(
                        "there is no GPU " + device + "; the GPUs are numbered 0 to " + (count - 1));
            }
        }
        List<Integer> wanted = named.isEmpty() ? LocalRank.gpus(count) : named;
        Compilers compilers = Compilers.find(driver, architectureOf(wanted.getFirst()));
        List<Gpu> gpus = new ArrayList<>();
        List<String> faults = new ArrayList<>();
        for (int number : wanted) {
            // A context takes a large part of a second to open, which a small job cannot win back.
            if (gpus.isEmpty() || !Fleet.isSmall(demand)) {
                tryGpu(number, compilers, gpus, faults);
            }
        }
        if (gpus.isEmpty() || (!named.isEmpty() && !faults.isEmpty())) {
            throw new UnavailableException(String.join("; ", faults));
        }
        List<String> versions = Stream.concat(
                        Stream.of("driver for " + driverVersion()),
                        gpus.stream().map(gpu -> gpu.compiler().toString()).distinct())
                .toList();
        return new Fleet(
                gpus, faults.stream().map(fault -> "left out: " + fault).toList(), versions, demand);
    }

    private String driverVersion() {
        return "CUDA " + driver / 1000 + "." + driver % 1000 / 10;
    }

    /** For advice alone, so a GPU that cannot even be asked counts as an old one. */
    private static int architectureOf(int number) {
        try {
            return GPUS.computeIfAbsent(number, Gpu::new).architecture;
        } catch (DeviceException _) {
            return 0;
        }
    }

    private static void tryGpu(int number, Compilers compilers, List<Gpu> gpus, List<String> faults) {
        String name = "GPU " + number;
        try {
            Gpu gpu = GPUS.computeIfAbsent(number, Gpu::new);
            name = gpu.toString();
            gpu.prove(compilers);
            gpus.add(gpu);
        } catch (DeviceException | UnavailableException e) {
            faults.add(name + " cannot run a kernel: " + e.getMessage());
        }
    }
}
