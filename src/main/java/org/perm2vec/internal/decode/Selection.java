package org.perm2vec.internal.decode;

/** How the permutations of a word are chosen. */
public enum Selection {
    /** The identity alone. */
    NONE,
    /** Distinct permutations, drawn anew for each word. */
    RANDOM,
    ALL,
    /** The best by the paper's model. */
    GPS,
    /** The best by the compact model. */
    COMPACT,
    /** All, in rounds, until the word is provably the maximum-likelihood codeword. */
    ADAPTIVE;

    /** Whether the user chooses how many permutations run. */
    public boolean takesTop() {
        return this == RANDOM || this == GPS || this == COMPACT;
    }
}
