package org.perm2vec.internal.backend.cuda;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jcuda.driver.JCudaDriver;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.backend.Provider;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.UnavailableException;

/** Finds the GPUs that work, and says what is wrong with the rest. */
public final class CudaProvider implements Provider {
    /** CUDA 12.0. Machine code from any CUDA 12 compiler runs on it. */
    private static final int LEAST_DRIVER = 12_000;

    /** One object for each device in the process, so that each context is retained once. */
    private static final Map<Integer, Gpu> GPUS = new ConcurrentHashMap<>();

    private final int count;

    public CudaProvider() {
        Natives.DRIVER.require();
        int[] found = new int[1];
        try {
            Cuda.check(JCudaDriver.cuDriverGetVersion(found), "cuDriverGetVersion");
            if (found[0] < LEAST_DRIVER) {
                throw new UnavailableException("the NVIDIA driver supports CUDA " + found[0] / 1000 + "."
                        + found[0] % 1000 / 10 + ", and CUDA 12 is needed; install driver 525 or later");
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
        return new CudaBackend("cuda", usable(demand));
    }

    @Override
    public ScorerBackend scorer(Demand demand) {
        Fleet fleet = usable(demand);
        Natives.CUBLAS.require();
        return new CudaBackend("cublas", fleet);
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
        Natives.NVRTC.require();
        List<Gpu> gpus = new ArrayList<>();
        List<String> faults = new ArrayList<>();
        for (int number : named.isEmpty() ? IntStream.range(0, count).boxed().toList() : named) {
            // A context takes a large part of a second to open, which a small job cannot win back.
            if (gpus.isEmpty() || !Fleet.isSmall(demand)) {
                tryGpu(number, gpus, faults);
            }
        }
        if (gpus.isEmpty() || (!named.isEmpty() && !faults.isEmpty())) {
            throw new UnavailableException(String.join("; ", faults));
        }
        return new Fleet(
                gpus, faults.stream().map(fault -> "left out: " + fault).toList(), demand);
    }

    private static void tryGpu(int number, List<Gpu> gpus, List<String> faults) {
        String name = "GPU " + number;
        try {
            Gpu gpu = GPUS.computeIfAbsent(number, Gpu::new);
            name = gpu.toString();
            gpu.prove();
            gpus.add(gpu);
        } catch (DeviceException | UnavailableException e) {
            faults.add(name + " cannot run a kernel: " + e.getMessage());
        }
    }
}
