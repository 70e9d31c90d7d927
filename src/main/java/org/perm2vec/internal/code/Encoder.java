package org.perm2vec.internal.code;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

/** A systematic encoder: message bit i becomes the codeword's bit in column {@code columns()[i]}. */
public final class Encoder implements Serializable {

    /**
     * The most longs in a generator whose sums are tabulated. A loop over a message's ones mispredicts where it ends.
     */
    private static final int MOST_TABULATED = 1 << 14;

    private final PackedWords generator;
    private final PackedWords information;

    private final int[] columns;
    /**
     * A table of the codewords of each byte of a message, [k / 32, stride, 4, 256]. It is made when it is first needed,
     * and is empty if the code is too large.
     */
    private transient volatile long @Nullable [] sums;

    /** The message takes the first columns that can hold it. */
    public Encoder(ParityCheck h) {
        this(Echelon.of(h));
    }

    private Encoder(Echelon echelon) {
        this(echelon.nullSpace(), echelon.freeColumns());
    }

    Encoder(PackedWords generator, int[] columns) {
        this.generator = generator;
        this.columns = columns;
        information = PackedWords.zeros(1, generator.n());
        Arrays.stream(columns).forEach(information.word(0)::flip);
    }

    private long[] tabulate() {
        int stride = generator.stride();
        int rows = generator.blocks().length <= MOST_TABULATED ? 32 * Math.ceilDiv(k(), 32) : 0;
        long[] made = new long[rows / 8 * stride * 256];
        for (int row = 0; row < rows; row++) {
            for (int j = 0; j < stride; j++) {
                int table = ((row / 32 * stride + j) * 4 + row / 8 % 4) * 256;
                long block = row < k() ? generator.word(row).block(j) : 0;
                for (int bits = 0, bit = 1 << (row % 8); bits < bit; bits++) {
                    made[table + bit + bits] = made[table + bits] ^ block;
                }
            }
        }
        sums = made;
        return made;
    }

    /** Do not modify. */
    public int[] columns() {
        return columns;
    }

    public int k() {
        return generator.count();
    }

    /** The rows of the generator matrix. Do not modify. */
    public PackedWords generator() {
        return generator;
    }

    /** One word, with ones at the information positions. Do not modify. */
    public PackedWords information() {
        return information;
    }

    /**
     * {@link #add(int, int, BitVector)} for the first words at once, each with its own bits. {@code first} is a
     * multiple of 32.
     */
    public void add(int first, int[] bits, int count, PackedWords words) {
        int stride = words.stride();
        long[] tables = Objects.requireNonNullElseGet(sums, this::tabulate);
        for (int w = 0; w < count && tables.length == 0; w++) {
            add(first, bits[w], words.word(w));
        }
        long[] blocks = words.blocks();
        // A few words at a time stay in the first cache.
        for (int start = 0; start < count && tables.length > 0; start += 128) {
            for (int j = 0; j < stride; j++) {
                int table = (first / 32 * stride + j) * 1024;
                for (int w = start, end = Math.min(count, start + 128); w < end; w++) {
                    int message = bits[w];
                    blocks[w * stride + j] ^= tables[table + (message & 255)]
                            ^ tables[table + 256 + (message >>> 8 & 255)]
                            ^ tables[table + 512 + (message >>> 16 & 255)]
                            ^ tables[table + 768 + (message >>> 24)];
                }
            }
        }
    }

    /** Adds the codeword of message bits {@code first} to {@code first + 31}; bits from k on are ignored. */
    public void add(int first, int bits, BitVector word) {
        int left = k() - first;
        int message = left >= 32 ? bits : left <= 0 ? 0 : bits & (1 << left) - 1;
        long[] rows = generator.blocks();
        for (int j = 0, stride = generator.stride(); j < stride; j++) {
            long sum = word.block(j);
            for (int rest = message; rest != 0; rest &= rest - 1) {
                sum ^= rows[(first + Integer.numberOfTrailingZeros(rest)) * stride + j];
            }
            word.setBlock(j, sum);
        }
    }
}
