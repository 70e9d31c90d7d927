package org.perm2vec.internal.backend;

import org.perm2vec.internal.base.PackedWords;

/**
 * The decoder's output for a batch; the arrays may be longer than the batch.
 *
 * @param codeword whether each word satisfies every check
 * @param iterations the BP iterations spent on each word, over all its runs
 */
public record Decisions(PackedWords bits, boolean[] codeword, int[] iterations) {
    public Decisions(int words, int n) {
        this(PackedWords.zeros(words, n), new boolean[words], new int[words]);
    }
}
