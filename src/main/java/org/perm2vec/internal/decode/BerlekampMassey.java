package org.perm2vec.internal.decode;

import java.util.Arrays;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Bch;
import org.perm2vec.internal.code.GaloisField;

/**
 * Finds up to t errors in a word of a BCH code: Berlekamp-Massey, then a Chien search. One instance serves one thread.
 */
final class BerlekampMassey {
    private final int n;
    private final int t;
    private final GaloisField field;
    private final int degree;
    private final int stride;
    /** Alpha^(i·j) for each position i and each j from 1 to t, odd powers 2j - 1 only: [n, t]. */
    private final int[] oddPowers;
    /**
     * The Chien search tries all positions at once. Term j·degree + b is alpha^(b - i·j) for every position i, with one
     * run of n bits for each bit of that element.
     */
    private final long[][] terms;

    private final long[] values;
    private final int[] odd;
    private final int[] syndromes;
    private final int[] locator;
    private final int[] previous;
    private final int[] saved;

    BerlekampMassey(Bch code) {
        n = code.n();
        t = code.t();
        field = code.field();
        degree = Integer.bitCount(n);
        stride = BitVector.blocks(n);
        oddPowers = new int[n * t];
        Arrays.setAll(oddPowers, i -> field.power(i / t * (2 * (i % t) + 1)));
        values = new long[stride * degree];
        terms = new long[(t + 1) * degree][values.length];
        for (int term = 0; term < terms.length; term++) {
            for (int i = 0; i < n; i++) {
                int element = field.power(term % degree + (n - i) * (term / degree));
                for (int bit = 0; bit < degree; bit++) {
                    terms[term][i / 64 * degree + bit] |= (long) (element >>> bit & 1) << i;
                }
            }
        }
        odd = new int[t];
        syndromes = new int[2 * t + 1];
        locator = new int[2 * t + 2];
        previous = new int[2 * t + 2];
        saved = new int[2 * t + 2];
    }

    /** Writes the errors among the word's first n bits, and returns false if there are more than t. */
    boolean locate(BitVector word, BitVector errors) {
        computeSyndromes(word);
        int length = findLocator();
        return length <= t && findRoots(length, errors) == length;
    }

    private void computeSyndromes(BitVector word) {
        Arrays.fill(odd, 0);
        for (int w = 0; w < stride; w++) {
            for (long bits = word.block(w) & positions(w); bits != 0; bits &= bits - 1) {
                int row = (64 * w + Long.numberOfTrailingZeros(bits)) * t;
                for (int j = 0; j < t; j++) {
                    odd[j] ^= oddPowers[row + j];
                }
            }
        }
        for (int j = 1; j <= 2 * t; j++) {
            syndromes[j] = j % 2 == 1 ? odd[j / 2] : field.multiply(syndromes[j / 2], syndromes[j / 2]);
        }
    }

    /** The bits of a block that are positions of the code. */
    private long positions(int block) {
        return block < stride - 1 ? -1L : (1L << n) - 1;
    }

    /** Returns the length of the shortest register that generates the syndromes. Binary codes need only odd steps. */
    private int findLocator() {
        Arrays.fill(locator, 0);
        locator[0] = 1;
        previous[0] = 1;
        int length = 0;
        int previousLength = 0;
        int shift = 1;
        int lastDiscrepancy = 1;
        for (int step = 1; step <= 2 * t; step += 2) {
            int discrepancy = 0;
            for (int j = 0; j <= length; j++) {
                discrepancy ^= field.multiply(locator[j], syndromes[step - j]);
            }
            if (discrepancy != 0) {
                System.arraycopy(locator, 0, saved, 0, length + 1);
                int factor = field.divide(discrepancy, lastDiscrepancy);
                for (int j = 0; j <= previousLength; j++) {
                    locator[j + shift] ^= field.multiply(factor, previous[j]);
                }
                if (2 * length < step) {
                    System.arraycopy(saved, 0, previous, 0, length + 1);
                    previousLength = length;
                    length = step - length;
                    lastDiscrepancy = discrepancy;
                    shift = 0;
                }
            }
            shift += 2;
        }
        return length;
    }

    /** Marks each position i at which alpha^-i is a root of the locator, and returns how many there are. */
    private int findRoots(int length, BitVector roots) {
        Arrays.fill(values, 0);
        for (int j = 0; j <= length; j++) {
            for (int bits = locator[j]; bits != 0; bits &= bits - 1) {
                long[] term = terms[j * degree + Integer.numberOfTrailingZeros(bits)];
                for (int i = 0; i < values.length; i++) {
                    values[i] ^= term[i];
                }
            }
        }
        for (int w = 0; w < stride; w++) {
            long nonZero = 0;
            for (int bit = 0; bit < degree; bit++) {
                nonZero |= values[w * degree + bit];
            }
            roots.setBlock(w, ~nonZero & positions(w));
        }
        return roots.weight();
    }
}
