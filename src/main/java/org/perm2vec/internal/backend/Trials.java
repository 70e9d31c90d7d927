package org.perm2vec.internal.backend;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.code.Code;

/**
 * Pairs of a word and a permutation: {@link #rows} distinct words of a batch, with {@link #each} permutations apiece.
 * Lists that a device made stay there until the host reads them.
 *
 * @param words the number within the batch of each row's word
 * @param shared whether every word has the same permutations
 * @param listed the {@link #permutations}, unless they are {@code resident}
 */
public record Trials(
        int[] words,
        int rows,
        int each,
        boolean shared,
        int @Nullable [] listed,
        @Nullable Resident resident) {
    /** The longest list that training asks for, whatever the size of the group. */
    private static final int TRAINING_LIST = 64;

    /** Lists of permutations on a device. */
    public interface Resident {
        /** Copies the lists to the host. Later calls return the same copy. */
        int[] download();
    }

    /** The same permutations for every word. */
    public static Trials shared(int[] words, int rows, int[] permutations) {
        return new Trials(words, rows, permutations.length, true, permutations, null);
    }

    public static Trials perWord(int[] words, int rows, int[] permutations, int each) {
        return new Trials(words, rows, each, false, permutations, null);
    }

    public static Trials onDevice(int[] words, int rows, Resident lists, int each) {
        return new Trials(words, rows, each, false, null, lists);
    }

    /** The most trials that a word is given at once. Only {@link PathRunner#attempt} takes more. */
    public static int longestRow(Code code) {
        return Math.max(TRAINING_LIST, code.permutations().longestList());
    }

    /** The numbers from 0 to {@code count - 1}. */
    public static int[] range(int count) {
        return IntStream.range(0, count).toArray();
    }

    /** Permutation numbers at the start of the array: [each] if {@link #shared}, else [rows, each]. */
    public int[] permutations() {
        return listed != null ? listed : Objects.requireNonNull(resident).download();
    }

    public int permutation(int row, int j) {
        return permutations()[shared ? j : row * each + j];
    }

    /** Each word's trials from number {@code from} to before {@code to}. */
    public Trials columns(int from, int to) {
        int width = to - from;
        if (width == each) {
            return this;
        }
        int[] kept = new int[shared ? width : rows * width];
        Arrays.setAll(kept, i -> permutation(i / width, from + i % width));
        return new Trials(words, rows, width, shared, kept, null);
    }

    public long pairs() {
        return (long) rows * each;
    }

    /** The bytes in a row of labels. */
    public int labelBytes() {
        return (each + 7) >>> 3;
    }
}
