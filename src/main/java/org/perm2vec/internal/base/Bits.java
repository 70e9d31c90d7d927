package org.perm2vec.internal.base;

/** Bit rows packed into longs: bit i of a row is bit {@code i % 64} of its long {@code i / 64}. */
public final class Bits {
    private Bits() {}

    /** The number of longs in a row of {@code bits} bits. */
    public static int stride(int bits) {
        return (bits + 63) >>> 6;
    }

    public static boolean get(long[] rows, int offset, int bit) {
        return (rows[offset + (bit >>> 6)] >>> bit & 1) != 0;
    }

    public static void flip(long[] rows, int offset, int bit) {
        rows[offset + (bit >>> 6)] ^= 1L << bit;
    }

    /** Adds the row at {@code from} to the row at {@code to} over GF(2). */
    public static void xor(long[] source, int from, long[] target, int to, int stride) {
        for (int j = 0; j < stride; j++) {
            target[to + j] ^= source[from + j];
        }
    }

    public static int weight(long[] rows, int offset, int stride) {
        int weight = 0;
        for (int j = 0; j < stride; j++) {
            weight += Long.bitCount(rows[offset + j]);
        }
        return weight;
    }

    /** The number of places in which both rows hold a one. */
    public static int overlap(long[] a, int offsetA, long[] b, int offsetB, int stride) {
        int overlap = 0;
        for (int j = 0; j < stride; j++) {
            overlap += Long.bitCount(a[offsetA + j] & b[offsetB + j]);
        }
        return overlap;
    }

    /** Packs the hard decision of one word: 1 where the LLR is negative. */
    public static void hardDecision(float[] llr, int from, int n, long[] rows, int offset) {
        for (int start = 0; start < n; start += 64) {
            long bits = 0;
            for (int i = Math.min(n, start + 64) - 1; i >= start; i--) {
                // Adding zero turns -0.0 into 0.0, after which the sign bit answers "negative?" without a branch.
                bits = bits << 1 | Float.floatToRawIntBits(llr[from + i] + 0f) >>> 31;
            }
            rows[offset + (start >>> 6)] = bits;
        }
    }

    /** Sums |LLR| over the ones of a row, in order of position. */
    public static float cost(long[] rows, int offset, int stride, float[] llr, int from) {
        float cost = 0;
        for (int j = 0; j < stride; j++) {
            for (long bits = rows[offset + j]; bits != 0; bits &= bits - 1) {
                cost += Math.abs(llr[from + 64 * j + Long.numberOfTrailingZeros(bits)]);
            }
        }
        return cost;
    }

    /** Writes {@code words} rows of {@code n} bits as one byte, 0 or 1, per bit. */
    public static void unpack(long[] rows, int words, int n, byte[] bytes, int at) {
        int stride = stride(n);
        for (int w = 0; w < words; w++) {
            for (int i = 0; i < n; i++) {
                bytes[at + w * n + i] = (byte) (rows[w * stride + (i >>> 6)] >>> i & 1);
            }
        }
    }
}
