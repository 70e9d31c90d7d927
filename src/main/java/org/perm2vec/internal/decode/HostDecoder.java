package org.perm2vec.internal.decode;

import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.code.SentWords;

/** Decodes words on the CPU as they stand, and knows nothing of paths. One instance serves one thread. */
public interface HostDecoder {
    /**
     * What it made of each word, row by row.
     *
     * @param flips where its candidate differs from the hard decision
     * @param found whether it has a candidate
     * @param outOfBudget whether its search ended because the budget was spent, while a likelier codeword could well
     *     exist
     */
    record Candidates(PackedWords flips, boolean[] found, boolean[] outOfBudget) {}

    /** Decodes the first {@code count} of the listed words of LLRs [words, n]. */
    void decode(float[] llr, int[] words, int count, Candidates out);

    /**
     * The same for the first words, which are permuted copies. Value i of the array came from position
     * {@code sources[i]} of its word.
     */
    default void decodePermuted(float[] copies, int count, int[] sources, Candidates out) {
        decode(copies, Trials.range(count), count, out);
    }

    /**
     * For a decoder that decides only the bits that are sent, this works out the others. For any other decoder it is
     * null.
     */
    default @Nullable SentWords completion() {
        return null;
    }

    /** Whether every candidate satisfies the code's matrix, so that none need be tested against it. */
    default boolean findsOnlyCodewords() {
        return false;
    }
}
