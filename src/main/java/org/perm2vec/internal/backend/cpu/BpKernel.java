package org.perm2vec.internal.backend.cpu;

/** Runs belief propagation (BP) on a queue of (word, permutation) pairs. */
interface BpKernel {
    /** With this much room after the last word's values, a kernel loads that word as fast as any other. */
    int OVERREAD = 16;
    /**
     * Turns LLRs [count, n] into the kernel's channel values. The arrays may be the same. Except for sum-product, a
     * kernel can also take LLRs as they are, if they lie within the limit.
     */
    void prepare(float[] llr, int count, float[] values);

    /** Runs at least one iteration on each pair, and fills in its results. */
    void run(float[] values, Runs runs);
}
