package org.perm2vec.internal.decode;

import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.code.Code;

/**
 * Decisions whose certificates have not been proved. Proving them can take far longer than decoding did, so it waits
 * until someone asks.
 *
 * @param words in the decoder's columns
 * @param provable whether each is a codeword in all those columns
 */
public record Unproven(PackedWords words, boolean[] provable) {
    /**
     * Whether each of the first words is provably the only maximum-likelihood codeword. The LLRs are those that the
     * decoder was given, [count, length].
     */
    public boolean[] prove(DecoderSpec spec, Certifier certifier, float[] llr, int count) {
        Code code = spec.code();
        float[] extended = code.extend(spec.rescaling().apply(code, llr, count), 0, count);
        boolean[] certified = new boolean[count];
        for (int w = 0; w < count; w++) {
            certified[w] = provable[w] && certifier.certifies(extended, w * code.motherLength(), words.word(w));
        }
        return certified;
    }
}
