package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.option.Options;

/**
 * Numbered permutations of a code's positions: permuted[i] = word[source(p, i)]. Number 0 is the identity, except in a
 * user's own list. They may be a sample of a group that is too large to number. Immutable.
 */
public interface Group extends Serializable {
    int n();

    int count();

    /** The position of the word that permutation {@code p} brings to position {@code i}. */
    int source(int p, int i);

    /** Tells groups, and numberings of one group, apart. Stored models and datasets depend on it. */
    String fingerprint();

    /** What stored work and labels call it. A table has no name, since its fingerprint says all. */
    default Optional<String> name() {
        return Optional.empty();
    }

    /**
     * The most permutations that can be scored or labelled for one word: all of them, or the longest list of a
     * preselection.
     */
    default int mostCandidates() {
        return count();
    }

    /** The longest list of its permutations that a word may be given at once. */
    default int longestList() {
        return count();
    }

    /**
     * Whether it is small enough for all its permutations to be scored or labelled. If not, a preselection lists some
     * for each word.
     */
    default boolean isListable() {
        return mostCandidates() == count();
    }

    /**
     * The length of its preselection's list: the given one, or the usual one for null. It is 0 in a group that needs
     * none.
     */
    default int listLength(@Nullable Integer given) {
        require(given == null, Options.SWEEP + " has no effect without " + Options.GROUP.with("affine"));
        return 0;
    }

    /**
     * The m of the field GF(2^m) from which a device computes its permutations; 0 if a device reads them from a table.
     */
    default int degree() {
        return 0;
    }

    default boolean startsWithIdentity() {
        return IntStream.range(0, n()).allMatch(i -> source(0, i) == i);
    }

    /** Whether it holds the identity alone. */
    default boolean isTrivial() {
        return count() == 1 && startsWithIdentity();
    }

    default int[] get(int p) {
        return IntStream.range(0, n()).map(i -> source(p, i)).toArray();
    }

    /** Reads whole permutations in a hot loop. One thread may use it. */
    Cursor cursor();

    /**
     * What a device computes the permutations from: all of them, [count, n], unless its kernels know this kind. Do not
     * modify.
     */
    char[] deviceTable();

    /** {@code seeker} brings a permutation into {@code sources}, and says where it starts. */
    record Cursor(char[] sources, IntUnaryOperator seeker) {
        /** Where permutation p starts in {@link #sources}, until the next call. */
        public int seek(int p) {
            return seeker.applyAsInt(p);
        }
    }
}
