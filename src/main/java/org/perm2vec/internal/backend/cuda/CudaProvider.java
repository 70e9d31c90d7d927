package org.perm2vec.internal.backend.cuda;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import jcuda.driver.JCudaDriver;
import jcuda.jcublas.JCublas2;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.CudaLibrary;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.backend.Provider;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.UnavailableException;

/** Finds the GPUs, and says what is missing if there are none. */
public final class CudaProvider implements Provider {
    /** One object for each device in the process, so that each context is retained once. */
    private static final Map<Integer, Gpu> GPUS = new ConcurrentHashMap<>();

    private final int count;

    public CudaProvider() {
        int[] found = new int[1];
        try {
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
    public Backend backend(List<Integer> devices) {
        return new CudaBackend(usable(devices));
    }

    @Override
    public ScorerBackend scorer(List<Integer> devices) {
        List<Gpu> gpus = usable(devices);
        CudaLibrary.CUBLAS.require();
        try {
            JCublas2.initialize();
        } catch (LinkageError e) {
            throw new UnavailableException("JCublas cannot be loaded: " + e, e);
        }
        return new CublasScoring(gpus);
    }

    @Override
    public List<String> devices() {
        return usable(List.of()).stream().map(Gpu::toString).toList();
    }

    /** The chosen GPUs, once each has a context and a compiler target. */
    private List<Gpu> usable(List<Integer> devices) {
        for (int device : devices) {
            if (device < 0 || device >= count) {
                throw new UnavailableException(
                        "there is no GPU " + device + "; the GPUs are numbered 0 to " + (count - 1));
            }
        }
        CudaLibrary.NVRTC.require();
        try {
            List<Gpu> gpus = (devices.isEmpty()
                            ? IntStream.range(0, count).boxed()
                            : devices.stream().distinct())
                    .map(number -> GPUS.computeIfAbsent(number, Gpu::new))
                    .toList();
            for (Gpu gpu : gpus) {
                gpu.makeCurrent();
                Nvrtc.target(gpu.architecture);
            }
            return gpus;
        } catch (DeviceException | LinkageError e) {
            throw new UnavailableException(e.getMessage() + "; --devices can leave a GPU out", e);
        }
    }
}
