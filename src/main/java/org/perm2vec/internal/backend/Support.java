package org.perm2vec.internal.backend;

/**
 * How well the candidates so far support each word's decision. A discrepancy is the sum of |LLR| over the bits that
 * differ from the hard decision, so the least is the likeliest.
 *
 * @param agreements how many candidates were the decision; 0 if that is no codeword
 * @param own the decision's discrepancy, where it has a rival
 * @param rival the least discrepancy of another codeword among the candidates, or infinity
 */
public record Support(int[] agreements, float[] own, float[] rival) {
    public Support(int capacity) {
        this(new int[capacity], new float[capacity], new float[capacity]);
    }

    /** The rival's discrepancy over the decision's. It is 1 for a tie, and infinity if there is no rival. */
    public float lead(int word) {
        return rival[word] == Float.POSITIVE_INFINITY
                ? rival[word]
                : rival[word] == own[word] ? 1 : rival[word] / own[word];
    }
}
