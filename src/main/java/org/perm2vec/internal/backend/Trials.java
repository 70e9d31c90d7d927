package org.perm2vec.internal.backend;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.code.Code;

/**
 * Pairs of a word and a permutation: {@code rows} distinct words of a batch, with {@code each} permutations apiece.
 *
 * @param words the number within the batch of each row's word
 * @param permutations permutation numbers: [each] if {@code shared}, else [rows, each]
 */
public record Trials(int[] words, int rows, int[] permutations, int each, boolean shared) {
    /** The longest list that training asks for, whatever the size of the group. */
    private static final int TRAINING_LIST = 64;

    /** The most trials that a word is given at once. Only {@link BpRunner#attempt} takes more. */
    public static int longestRow(Code code) {
        return code.isAffine()
                ? AffineSweep.LONGEST_LIST
                : Math.max(TRAINING_LIST, code.permutations().count());
    }

    /** The same permutations for every word. */
    public static Trials shared(int[] words, int rows, int[] permutations) {
        return new Trials(words, rows, permutations, permutations.length, true);
    }

    public static Trials perWord(int[] words, int rows, int[] permutations, int each) {
        return new Trials(words, rows, permutations, each, false);
    }

    /** The numbers from 0 to {@code count - 1}. */
    public static int[] range(int count) {
        return IntStream.range(0, count).toArray();
    }

    public int permutation(int row, int j) {
        return permutations[shared ? j : row * each + j];
    }

    /** Each word's trials from number {@code from} to before {@code to}. */
    public Trials columns(int from, int to) {
        int width = to - from;
        if (width == each) {
            return this;
        }
        int[] kept = new int[shared ? width : rows * width];
        Arrays.setAll(kept, i -> permutation(i / width, from + i % width));
        return new Trials(words, rows, kept, width, shared);
    }

    public long pairs() {
        return (long) rows * each;
    }

    /** The bytes in a row of labels. */
    public int labelBytes() {
        return (each + 7) >>> 3;
    }
}
