package org.perm2vec.internal.backend.cpu;

/** A queue of BP runs and their results. */
final class Runs {
    static final int CAPACITY = 2048;

    final int[] word = new int[CAPACITY];
    final int[] permutation = new int[CAPACITY];
    /** Where the output differs from the hard decision, in the order of the permuted word: [runs, stride]. */
    final long[] flips;

    final int[] iterations = new int[CAPACITY];
    final boolean[] codeword = new boolean[CAPACITY];
    int count;

    Runs(int stride) {
        flips = new long[CAPACITY * stride];
    }
}
