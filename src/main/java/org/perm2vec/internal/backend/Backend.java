package org.perm2vec.internal.backend;

import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/** A kind of hardware that runs BP. Thread-safe. */
public interface Backend {
    /** "cpu" or "cuda". */
    String name();

    /** The hardware, in one line. */
    String describe();

    /** How many engines, each on its own thread, keep the hardware busy. */
    int workers();

    /** About how many BP runs one call should carry to make its overhead small. */
    int batchPairs();

    /** Opens the engine of worker number {@code worker}. The caller closes it. */
    Engine open(Code code, BpSettings settings, int worker);
}
