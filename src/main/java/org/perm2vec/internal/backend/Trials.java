package org.perm2vec.internal.backend;

import java.util.stream.IntStream;

/**
 * Pairs of a word and a permutation: {@code rows} distinct words of a batch, with {@code each} permutations apiece.
 *
 * @param words the number within the batch of each row's word
 * @param permutations permutation numbers: [each] if {@code shared}, else [rows, each]
 */
public record Trials(int[] words, int rows, int[] permutations, int each, boolean shared) {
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

    public long pairs() {
        return (long) rows * each;
    }

    /** The bytes in a row of labels. */
    public int labelBytes() {
        return (each + 7) >>> 3;
    }
}
