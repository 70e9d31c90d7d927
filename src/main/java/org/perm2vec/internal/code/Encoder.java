package org.perm2vec.internal.code;

import java.io.Serializable;
import org.perm2vec.internal.base.Bits;

/** A systematic encoder: message bit i becomes the codeword bit at the i-th information position. */
public final class Encoder implements Serializable {
    private final int stride;
    private final long[][] generator;
    private final long[] informationMask;

    public Encoder(ParityCheck h) {
        Echelon echelon = Echelon.of(h);
        stride = Bits.stride(h.n());
        generator = echelon.nullSpace();
        informationMask = new long[stride];
        for (int position : echelon.freeColumns()) {
            Bits.flip(informationMask, 0, position);
        }
    }

    public int k() {
        return generator.length;
    }

    /** The packed rows of the generator matrix. Do not modify. */
    public long[][] generator() {
        return generator;
    }

    /** A packed row with ones at the information positions. Do not modify. */
    public long[] informationMask() {
        return informationMask;
    }

    /** Adds the codeword of message bits {@code first} to {@code first + 31}; bits from k on are ignored. */
    public void add(int first, int bits, long[] words, int offset) {
        int left = generator.length - first;
        int message = left >= 32 ? bits : left <= 0 ? 0 : bits & (1 << left) - 1;
        for (int j = 0; j < stride; j++) {
            long sum = 0;
            for (int rest = message; rest != 0; rest &= rest - 1) {
                sum ^= generator[first + Integer.numberOfTrailingZeros(rest)][j];
            }
            words[offset + j] ^= sum;
        }
    }
}
