package org.perm2vec.internal.backend.cuda;

import java.util.function.BiFunction;
import jcuda.driver.CUresult;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.DeviceException;

/** Checks the driver's return codes. */
final class Cuda {
    private Cuda() {}

    /** The one device error that the back end recovers from, by halving its batch. */
    static final class OutOfDeviceMemory extends DeviceException {
        OutOfDeviceMemory(String message) {
            super(message);
        }
    }

    static void check(int result, String call) {
        if (result != CUresult.CUDA_SUCCESS) {
            String message = call + " failed with " + CUresult.stringFor(result);
            throw result == CUresult.CUDA_ERROR_OUT_OF_MEMORY
                    ? new OutOfDeviceMemory(message)
                    : new DeviceException(message);
        }
    }

    /**
     * Opens something whose buffers fit a budget in bytes: a share of the free memory at first, and half as much after each
     * time that memory runs out. Its session shares the stream of {@code parent}, if there is one.
     */
    static <T> T withinMemory(Gpu gpu, @Nullable Session parent, BiFunction<Session, Long, T> open) {
        // Each GPU serves two workers, each with a batch, its BP and up to two scorers.
        for (long budget = Math.min(1L << 30, gpu.freeMemory() / 8); ; budget /= 2) {
            Session session = new Session(gpu, parent);
            try {
                return open.apply(session, budget);
            } catch (RuntimeException e) {
                try {
                    session.close();
                } catch (DeviceException also) {
                    e.addSuppressed(also);
                }
                if (!(e instanceof OutOfDeviceMemory)) {
                    throw e;
                }
                if (budget == 0) {
                    throw new DeviceException(
                            gpu + " has too little free memory for even one word: " + e.getMessage(), e);
                }
            }
        }
    }
}
