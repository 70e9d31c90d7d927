package org.perm2vec.internal.backend.cpu;

import org.jspecify.annotations.Nullable;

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
    /** If not null, this array gets the sums of {@link GuessRunner#attempt}. Run 0 writes row {@link #firstSum}. */
    float @Nullable [] sums;

    int firstSum;

    Runs(int stride) {
        flips = new long[CAPACITY * stride];
    }
}
