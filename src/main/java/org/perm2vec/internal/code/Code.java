package org.perm2vec.internal.code;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

/**
 * A code together with the matrix and the permutations that decode it. Immutable and shared between threads.
 *
 * @param name the code as the user named it
 * @param matrix the form of {@code h}: a {@link MatrixForm}, or "file"
 * @param distance a lower bound on the minimum distance
 * @param structure the member of a known family that this code is, if any
 * @param unsent 1 if the last column is an overall parity bit that the channel never carries, else 0. The user's words lack it.
 */
public record Code(
        String name,
        String matrix,
        ParityCheck h,
        Encoder encoder,
        Group permutations,
        int distance,
        @Nullable NamedCode structure,
        int unsent)
        implements Serializable {
    /** The magnitude of the unsent bit's LLR: zero for every purpose, but with a sign. */
    public static final float ERASED = 1e-30f;

    /** The columns of the matrix. */
    public int n() {
        return h.n();
    }

    /** The bits that are sent. */
    public int length() {
        return n() - unsent;
    }

    public boolean isAffine() {
        return permutations instanceof AffineGroup;
    }

    public int k() {
        return encoder.k();
    }

    public double rate() {
        return (double) k() / length();
    }

    /** The number of longs in a packed word. */
    public int stride() {
        return BitVector.blocks(n());
    }

    /**
     * Erases the unsent bit in LLRs [count, n]. Its sign follows the parity of the others. So a word that arrives as a codeword stays
     * one, and decoding does not depend on which codeword was sent.
     */
    public void erase(float[] llr, int count) {
        int n = n();
        for (int w = 0; w < count && unsent > 0; w++) {
            int signs = 0;
            for (int i = w * n; i < w * n + n - 1; i++) {
                signs ^= Float.floatToRawIntBits(llr[i] + 0f);
            }
            llr[w * n + n - 1] = signs < 0 ? -ERASED : ERASED;
        }
    }

    /** Some of the user's words, [words, length], as LLRs [count, n]. The result may be the same array. */
    public float[] extend(float[] received, int first, int count) {
        if (unsent == 0) {
            return first == 0 ? received : Arrays.copyOfRange(received, first * n(), (first + count) * n());
        }
        float[] llr = new float[count * n()];
        for (int w = 0; w < count; w++) {
            System.arraycopy(received, (first + w) * length(), llr, w * n(), length());
        }
        erase(llr, count);
        return llr;
    }

    /** Writes the first words' sent bits as one byte each, from {@code bytes[at]} on. */
    public void unpack(PackedWords words, int count, byte[] bytes, int at) {
        // An extended length is a power of two, so one bit less has the same stride.
        new PackedWords(length(), words.blocks()).unpack(count, bytes, at);
    }

    /** The same code with the group that these permutations generate; each is checked. */
    public Code withGenerators(List<int[]> generators) {
        return withPermutations(new Automorphisms(h, encoder).span(generators));
    }

    /** The same code with permutations that are known to be automorphisms. */
    public Code withPermutations(Group others) {
        return new Code(name, matrix, h, encoder, others, distance, structure, unsent);
    }
}
