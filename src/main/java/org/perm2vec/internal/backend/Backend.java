package org.perm2vec.internal.backend;

import org.perm2vec.internal.code.Code;

/** A kind of hardware that runs BP. Thread-safe. */
public interface Backend extends Device {

    /** How many batches, each on its own thread, keep the hardware busy. */
    int workers();

    /** Opens an empty batch for worker number {@code worker}. The caller closes it. */
    Batch open(Code code, int worker);
}
