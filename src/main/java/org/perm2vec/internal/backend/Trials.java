package org.perm2vec.internal.backend;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.code.Code;

/**
 * Pairs of a word and a permutation: {@link #rows} distinct words of a batch, with {@link #each} permutations apiece. Lists that a
 * device made stay there until the host reads them.
 */
public final class Trials {
    /** The longest list that training asks for, whatever the size of the group. */
    private static final int TRAINING_LIST = 64;

    /** Lists of permutations on a device. */
    public interface Resident {
        int[] download();
    }

    private final int[] words;
    private final int rows;
    private final int each;
    private final boolean shared;
    private final @Nullable Resident resident;
    private int @Nullable [] permutations;

    private Trials(
            int[] words,
            int rows,
            int @Nullable [] permutations,
            @Nullable Resident resident,
            int each,
            boolean shared) {
        this.words = words;
        this.rows = rows;
        this.permutations = permutations;
        this.resident = resident;
        this.each = each;
        this.shared = shared;
    }

    /** The same permutations for every word. */
    public static Trials shared(int[] words, int rows, int[] permutations) {
        return new Trials(words, rows, permutations, null, permutations.length, true);
    }

    public static Trials perWord(int[] words, int rows, int[] permutations, int each) {
        return new Trials(words, rows, permutations, null, each, false);
    }

    public static Trials onDevice(int[] words, int rows, Resident lists, int each) {
        return new Trials(words, rows, null, lists, each, false);
    }

    /** The most trials that a word is given at once. Only {@link BpRunner#attempt} takes more. */
    public static int longestRow(Code code) {
        return code.isAffine()
                ? AffineSweep.LONGEST_LIST
                : Math.max(TRAINING_LIST, code.permutations().count());
    }

    /** The numbers from 0 to {@code count - 1}. */
    public static int[] range(int count) {
        return IntStream.range(0, count).toArray();
    }

    /** The number within the batch of each row's word. */
    public int[] words() {
        return words;
    }

    public int rows() {
        return rows;
    }

    public int each() {
        return each;
    }

    public boolean shared() {
        return shared;
    }

    public @Nullable Resident resident() {
        return resident;
    }

    /** Permutation numbers at the start of the array: [each] if {@link #shared}, else [rows, each]. */
    public int[] permutations() {
        if (permutations == null) {
            permutations = Objects.requireNonNull(resident).download();
        }
        return permutations;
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
        return new Trials(words, rows, kept, null, width, shared);
    }

    public long pairs() {
        return (long) rows * each;
    }

    /** The bytes in a row of labels. */
    public int labelBytes() {
        return (each + 7) >>> 3;
    }
}
