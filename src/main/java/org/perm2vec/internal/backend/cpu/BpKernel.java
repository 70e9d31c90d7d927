package org.perm2vec.internal.backend.cpu;

/** Runs BP on a queue of (word, permutation) pairs. */
interface BpKernel {
    /** Turns LLRs [count, n] into the kernel's channel values and packed hard decisions. Both have slack at the end. */
    void prepare(float[] llr, int count, float[] values, long[] hard);

    /** Runs at least one iteration on each pair, and fills in its results. */
    void run(float[] values, Runs runs);
}
