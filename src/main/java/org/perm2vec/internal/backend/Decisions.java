package org.perm2vec.internal.backend;

import org.perm2vec.internal.code.Code;

/**
 * The decoder's output for a batch; the arrays may be longer than the batch.
 *
 * @param bits packed words in the original order, [words, stride]
 * @param codeword whether each word satisfies every check
 * @param iterations the BP iterations spent on each word, over all its runs
 */
public record Decisions(long[] bits, boolean[] codeword, int[] iterations) {
    public Decisions(int words, int stride) {
        this(new long[words * stride], new boolean[words], new int[words]);
    }

    /** See {@link Engine#countErrors}. */
    public void countErrors(Code code, long[] sent, int count, int[] bitErrors, int[] informationErrors) {
        int stride = code.stride();
        long[] information = code.encoder().informationMask();
        for (int w = 0; w < count; w++) {
            int all = 0;
            int some = 0;
            for (int j = 0; j < stride; j++) {
                long wrong = bits[w * stride + j] ^ sent[w * stride + j];
                all += Long.bitCount(wrong);
                some += Long.bitCount(wrong & information[j]);
            }
            bitErrors[w] = all;
            informationErrors[w] = some;
        }
    }
}
