package org.perm2vec.internal.backend;

import org.perm2vec.internal.code.Code;

/** A kind of hardware that holds batches of words, and runs the decoders' kernels on them. Thread-safe. */
public interface Backend extends Device {

    /** How many batches, each on its own thread, keep the hardware busy. */
    int workers();

    /** How many of the workers may compute on the host at once. The others wait for a device. */
    default int threads() {
        return workers();
    }

    /** How many devices it has. Each of the first workers has one of its own. */
    default int devices() {
        return 1;
    }

    /** Opens an empty batch for worker number {@code worker}. The caller closes it. */
    Batch open(Code code, int worker);
}
