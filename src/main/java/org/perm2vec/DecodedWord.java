package org.perm2vec;

import org.jspecify.annotations.Nullable;

/** The decoder's answer for one word. Immutable. */
public final class DecodedWord {
    private final byte[] bits;
    private final boolean codeword;
    private final boolean certified;
    private final int runs;
    private final float @Nullable [] llr;

    DecodedWord(byte[] bits, boolean codeword, boolean certified, int runs, float @Nullable [] llr) {
        this.llr = llr;
        this.bits = bits;
        this.codeword = codeword;
        this.certified = certified;
        this.runs = runs;
    }

    /** A copy of the n bits, each 0 or 1. */
    public byte[] bits() {
        return bits.clone();
    }

    /**
     * A copy of the n posterior LLRs, which are the decoder's beliefs after its last iteration. They have the input's
     * sign convention, and the bits follow their signs.
     *
     * @throws IllegalStateException unless the decoder was built with {@code output("llr")}
     */
    public float[] llr() {
        if (llr == null) {
            throw new IllegalStateException(Decoder.NO_POSTERIORS);
        }
        return llr.clone();
    }

    /** Whether the bits satisfy every parity check. If not, decoding failed and they are its best guess. */
    public boolean isCodeword() {
        return codeword;
    }

    /** Whether the bits are provably the only maximum-likelihood codeword. */
    public boolean isCertified() {
        return certified;
    }

    /**
     * How many times the constituent decoder ran on the word. A word that arrived as a codeword takes no run, unless
     * its posterior LLRs were wanted or the decoder is an {@link OwnDecoder}.
     */
    public int runs() {
        return runs;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (byte bit : bits) {
            text.append(bit);
        }
        return text.append(certified ? " (certified)" : codeword ? " (codeword)" : " (not a codeword)")
                .toString();
    }
}
