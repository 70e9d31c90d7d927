package org.perm2vec.internal.base;

import java.io.Serializable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Words of n bits each, one after another.
 *
 * @param blocks the storage, [words, stride], for kernels and devices
 */
public record PackedWords(int n, long[] blocks) implements Serializable {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    public static PackedWords zeros(int count, int n) {
        return new PackedWords(n, new long[count * BitVector.blocks(n)]);
    }

    /** The number of longs in a word. */
    public int stride() {
        return BitVector.blocks(n);
    }

    public int count() {
        return blocks.length / stride();
    }

    public BitVector word(int w) {
        return new BitVector(blocks, w * stride(), stride());
    }

    /** A view of each word. */
    public BitVector[] words() {
        return IntStream.range(0, count()).mapToObj(this::word).toArray(BitVector[]::new);
    }

    /** A copy of {@code count} words. */
    public PackedWords copy(int first, int count) {
        return new PackedWords(n, Arrays.copyOfRange(blocks, first * stride(), (first + count) * stride()));
    }

    /** Copies the first {@code count} words of another into this. */
    public void set(PackedWords other, int count) {
        System.arraycopy(other.blocks, 0, blocks, 0, count * stride());
    }

    /**
     * The first words with only these bits, in this order. Bits that stay in order within their blocks move together.
     */
    public PackedWords select(int count, int[] bits) {
        PackedWords selected = zeros(count, bits.length);
        int stride = stride();
        int narrow = selected.stride();
        for (int j = 0, end; j < bits.length; j = end) {
            long mask = 1L << bits[j];
            for (end = j + 1;
                    end < bits.length && end % 64 != 0 && bits[end] > bits[end - 1] && bits[end] / 64 == bits[j] / 64;
                    end++) {
                mask |= 1L << bits[end];
            }
            int shift = bits[j];
            boolean dense = bits[end - 1] - bits[j] == end - 1 - j;
            for (int w = 0, from = bits[j] / 64; w < count; w++) {
                long block = blocks[w * stride + from];
                selected.blocks[w * narrow + j / 64] |=
                        (dense ? (block & mask) >>> shift : Long.compress(block, mask)) << j;
            }
        }
        return selected;
    }

    /** Writes the first words as one byte, 0 or 1, per bit, from {@code bytes[at]} on. */
    public void unpack(int count, byte[] bytes, int at) {
        int stride = stride();
        for (int w = 0; w < count; w++) {
            int i = 0;
            for (; i + 8 <= n; i += 8) {
                // The product copies eight bits to every byte, the mask keeps one in each, and the sum carries it to
                // the top.
                long copies = (blocks[w * stride + (i >>> 6)] >>> i & 0xff) * 0x0101010101010101L & 0x8040201008040201L;
                LONGS.set(bytes, at + w * n + i, (copies + 0x7f7f7f7f7f7f7f7fL) >>> 7 & 0x0101010101010101L);
            }
            for (; i < n; i++) {
                bytes[at + w * n + i] = (byte) (blocks[w * stride + (i >>> 6)] >>> i & 1);
            }
        }
    }
}
