package org.perm2vec.internal.backend;

/** A batch of received words, which may live on a device. */
public interface Words {
    int count();

    /** The LLRs, [count, n] at the start of the array. Valid until the batch changes; do not modify. */
    float[] llr();
}
