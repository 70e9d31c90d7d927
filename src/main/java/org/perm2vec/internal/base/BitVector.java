package org.perm2vec.internal.base;

import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A view of bits packed into longs: bit i is bit {@code i % 64} of block {@code i / 64}. Changes show in the array
 * behind it. Vectors that meet in a method have the same length.
 */
public final class BitVector {
    private final long[] data;
    private final int offset;
    private final int blocks;

    /** This many zeros. */
    public BitVector(int bits) {
        this(new long[blocks(bits)], 0, blocks(bits));
    }

    BitVector(long[] data, int offset, int blocks) {
        this.data = data;
        this.offset = offset;
        this.blocks = blocks;
    }

    /** The number of longs that hold this many bits. */
    public static int blocks(int bits) {
        return (bits + 63) >>> 6;
    }

    public long block(int j) {
        return data[offset + j];
    }

    public void setBlock(int j, long bits) {
        data[offset + j] = bits;
    }

    public boolean get(int bit) {
        return (block(bit >>> 6) >>> bit & 1) != 0;
    }

    public void flip(int bit) {
        data[offset + (bit >>> 6)] ^= 1L << bit;
    }

    public void clear() {
        Arrays.fill(data, offset, offset + blocks, 0);
    }

    public void set(BitVector other) {
        System.arraycopy(other.data, other.offset, data, offset, blocks);
    }

    /** Becomes the sum of two vectors over GF(2); either may be this one. */
    public void setSum(BitVector a, BitVector b) {
        // The JIT's set-up for a loop costs more than a short word's one block.
        if (blocks == 1) {
            setBlock(0, a.block(0) ^ b.block(0));
            return;
        }
        for (int j = 0; j < blocks; j++) {
            setBlock(j, a.block(j) ^ b.block(j));
        }
    }

    public void add(BitVector other) {
        setSum(this, other);
    }

    public boolean sameBits(BitVector other) {
        long differences = 0;
        for (int j = 0; j < blocks; j++) {
            differences |= block(j) ^ other.block(j);
        }
        return differences == 0;
    }

    public int weight() {
        return overlap(this);
    }

    /** The number of places in which both hold a one. */
    public int overlap(BitVector other) {
        int overlap = 0;
        for (int j = 0; j < blocks; j++) {
            overlap += Long.bitCount(block(j) & other.block(j));
        }
        return overlap;
    }

    /** The places of the ones, ascending. */
    public int[] ones() {
        return BitSet.valueOf(LongBuffer.wrap(data, offset, blocks)).stream().toArray();
    }

    /** Becomes the hard decision of the n LLRs at {@code llr[from]}: 1 where the LLR is negative. */
    public void setHardDecision(float[] llr, int from, int n) {
        for (int start = 0; start < n; start += 64) {
            long bits = 0;
            for (int i = Math.min(n, start + 64) - 1; i >= start; i--) {
                // Adding zero turns -0.0 into 0.0, after which the sign bit answers "negative?" without a branch.
                bits = bits << 1 | Float.floatToRawIntBits(llr[from + i] + 0f) >>> 31;
            }
            setBlock(start >>> 6, bits);
        }
    }

    /**
     * The correlation discrepancy of the word with these flips from the hard decision: the sum of |LLR| over the ones,
     * in order.
     */
    public float discrepancy(float[] llr, int from) {
        float discrepancy = 0;
        for (int j = 0; j < blocks; j++) {
            for (long bits = block(j); bits != 0; bits &= bits - 1) {
                discrepancy += Math.abs(llr[from + 64 * j + Long.numberOfTrailingZeros(bits)]);
            }
        }
        return discrepancy;
    }
}
