package org.perm2vec.internal.decode;

/** Makes each word's paths when they are needed, so that no table need hold them. */
public interface PathMaker {
    /**
     * Makes path number {@code path} of the word in this row of the list.
     *
     * @param llr a copy of the word, in which it may change values, as to guess bits
     * @param permutation the identity, which it may make any automorphism: the constituent gets llr[permutation[i]] at
     *     position i
     */
    void make(int row, int path, float[] llr, int[] permutation);
}
