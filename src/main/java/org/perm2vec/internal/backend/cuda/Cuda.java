package org.perm2vec.internal.backend.cuda;

import jcuda.driver.CUresult;
import org.perm2vec.internal.backend.DeviceException;

/** Checks the driver's return codes. */
final class Cuda {
    static final String PIN = "cuMemAllocHost";

    private Cuda() {}

    /** The one error that the back end recovers from, by halving its batch. */
    static final class OutOfMemory extends DeviceException {
        /** Whether it is the host's pinned memory that ran out, not the device's. */
        final boolean onHost;

        OutOfMemory(String message, boolean onHost) {
            super(message);
            this.onHost = onHost;
        }
    }

    static void check(int result, String call) {
        if (result != CUresult.CUDA_SUCCESS) {
            String message = call + " failed with " + CUresult.stringFor(result);
            throw result == CUresult.CUDA_ERROR_OUT_OF_MEMORY
                    ? new OutOfMemory(message, call.equals(PIN))
                    : new DeviceException(message);
        }
    }
}
