package org.perm2vec.internal.backend.cuda;

import java.nio.charset.StandardCharsets;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;

/** One CUDA device. Its primary context is retained on first use and kept, since creating one takes a large part of a second. */
final class Gpu {
    final int number;
    /** The compute capability, as in 89 for 8.9. */
    final int architecture;

    final int multiprocessors;
    private final CUdevice device = new CUdevice();
    private final String name;
    private final long memory;
    private @Nullable CUcontext context;

    Gpu(int number) {
        this.number = number;
        Cuda.check(JCudaDriver.cuDeviceGet(device, number), "cuDeviceGet");
        byte[] text = new byte[256];
        Cuda.check(JCudaDriver.cuDeviceGetName(text, text.length, device), "cuDeviceGetName");
        name = new String(text, StandardCharsets.US_ASCII).replaceFirst("(?s)\0.*", "");
        architecture = 10 * attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                + attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
        multiprocessors = attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT);
        long[] bytes = new long[1];
        Cuda.check(JCudaDriver.cuDeviceTotalMem(bytes, device), "cuDeviceTotalMem");
        memory = bytes[0];
    }

    private int attribute(int which) {
        int[] value = new int[1];
        Cuda.check(JCudaDriver.cuDeviceGetAttribute(value, which, device), "cuDeviceGetAttribute");
        return value[0];
    }

    /** Workers move between threads, so every launch, copy and wait calls this. */
    void makeCurrent() {
        Cuda.check(JCudaDriver.cuCtxSetCurrent(context()), "cuCtxSetCurrent");
    }

    private synchronized CUcontext context() {
        if (context == null) {
            CUcontext retained = new CUcontext();
            Cuda.check(JCudaDriver.cuDevicePrimaryCtxRetain(retained, device), "cuDevicePrimaryCtxRetain");
            context = retained;
        }
        return context;
    }

    long freeMemory() {
        makeCurrent();
        long[] free = new long[1];
        Cuda.check(JCudaDriver.cuMemGetInfo(free, new long[1]), "cuMemGetInfo");
        return free[0];
    }

    @Override
    public String toString() {
        return "GPU " + number + " (" + name + ", sm_" + architecture + ", " + (memory >> 20) + " MB)";
    }
}
