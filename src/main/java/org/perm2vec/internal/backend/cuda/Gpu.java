package org.perm2vec.internal.backend.cuda;

import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.function.IntSupplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Compilers;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.backend.Nvrtc;

/**
 * One CUDA device. Its primary context is retained on first use and kept, since creating one takes a large part of a
 * second.
 */
final class Gpu {
    private static final double LAUNCH_SECONDS = 0.25;
    /**
     * A multiprocessor's cycles for one edge in one iteration, with room for weighted BP and messages in global memory.
     */
    private static final double CYCLES_FOR_AN_EDGE = 8;

    final int number;
    /** The compute capability, as in 89 for 8.9. */
    final int architecture;

    final int multiprocessors;
    private final CUdevice device = new CUdevice();
    private final String name;
    private final long memory;
    /** Whether the system ends a kernel after a few seconds, as it does on a card that drives a display. */
    final boolean watchdog;
    /** The edge-iterations of BP that one launch may have, so that it ends long before a watchdog would end it. */
    final long launchWork;

    private @Nullable CUcontext context;
    private @Nullable Nvrtc compiler;

    Gpu(int number) {
        this.number = number;
        Cuda.check(JCudaDriver.cuDeviceGet(device, number), "cuDeviceGet");
        byte[] text = new byte[256];
        Cuda.check(JCudaDriver.cuDeviceGetName(text, text.length, device), "cuDeviceGetName");
        name = new String(text, StandardCharsets.US_ASCII).replaceFirst("(?s)\0.*", "");
        architecture = 10 * attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                + attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
        multiprocessors = attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT);
        watchdog = attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT) != 0;
        long hertz = 1000L * attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_CLOCK_RATE);
        launchWork = Math.max(1, (long) (LAUNCH_SECONDS * hertz * multiprocessors / CYCLES_FOR_AN_EDGE));
        long[] bytes = new long[1];
        Cuda.check(JCudaDriver.cuDeviceTotalMem(bytes, device), "cuDeviceTotalMem");
        memory = bytes[0];
    }

    /** The share of {@link #launchWork} for a launch of so many blocks, which may leave some multiprocessors idle. */
    long launchWorkOf(int blocks) {
        return launchWork / multiprocessors * Math.min(blocks, multiprocessors);
    }

    private int attribute(int which) {
        int[] value = new int[1];
        Cuda.check(JCudaDriver.cuDeviceGetAttribute(value, which, device), "cuDeviceGetAttribute");
        return value[0];
    }

    /**
     * Runs calls of the driver in this GPU's context, and then gives the thread back the context that it had. PyTorch
     * takes its device from that context, and the thread may be the user's.
     */
    void inContext(Runnable calls) {
        CUcontext callers = new CUcontext();
        Cuda.check(JCudaDriver.cuCtxGetCurrent(callers), "cuCtxGetCurrent");
        Cuda.check(JCudaDriver.cuCtxSetCurrent(context()), "cuCtxSetCurrent");
        try {
            calls.run();
        } finally {
            Cuda.check(JCudaDriver.cuCtxSetCurrent(callers), "cuCtxSetCurrent");
        }
    }

    /** The same for one call, which returns a result code. */
    void call(String name, IntSupplier call) {
        inContext(() -> Cuda.check(call.getAsInt(), name));
    }

    private synchronized CUcontext context() {
        if (context == null) {
            CUcontext retained = new CUcontext();
            Cuda.check(JCudaDriver.cuDevicePrimaryCtxRetain(retained, device), "cuDevicePrimaryCtxRetain");
            context = retained;
        }
        return context;
    }

    /**
     * Chooses a compiler, once, by running a tiny kernel. That fails on a card that is busy, too old, or beyond its
     * driver.
     */
    synchronized void prove(Compilers compilers) {
        if (compiler == null) {
            // A busy card fails here, where no compiler gets the blame.
            context();
            compiler = compilers.choose(architecture, this::probe);
        }
    }

    private void probe(Nvrtc candidate) {
        try (Session session = new Session(this, null)) {
            session.start(candidate, KernelSource.probe());
            Mirror answer = new Mirror(session, 4);
            session.launch("probe", 1, 41, answer);
            if (answer.download(4).getInt() != 42) {
                throw new DeviceException("a test kernel gave a wrong answer");
            }
        }
    }

    /** The compiler that {@link #prove} chose. */
    synchronized Nvrtc compiler() {
        return Objects.requireNonNull(compiler);
    }

    long freeMemory() {
        long[] free = new long[1];
        call("cuMemGetInfo", () -> JCudaDriver.cuMemGetInfo(free, new long[1]));
        return free[0];
    }

    @Override
    public String toString() {
        return "GPU " + number + " (" + name + ", sm_" + architecture + ", " + (memory >> 20) + " MB)";
    }
}
