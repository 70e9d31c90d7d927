package org.perm2vec.internal.code;

import java.util.Random;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

/** Tests packed words against a parity-check matrix, 64 columns at a time. */
public final class Syndromes {
    /**
     * How many random sums of rows a short word meets first. Whether a noisy word fails one sum is a coin toss, which a
     * branch would mispredict. But it nearly always fails at least one of this many.
     */
    private static final int SCREENED_ROWS = 5;

    private final int[] rowEnd;
    private final int[] index;
    private final long[] mask;
    /** The two blocks of each of those sums. They stay zero for a longer code, and so let every word through. */
    private final long[] screen = new long[2 * SCREENED_ROWS];

    public Syndromes(ParityCheck h) {
        int most = (int) Math.min(h.ones(), (long) h.rows() * BitVector.blocks(h.n()));
        rowEnd = new int[h.rows()];
        index = new int[most];
        mask = new long[most];
        int count = 0;
        Random coins = new Random(0);
        for (int r = 0; r < h.rows(); r++) {
            int current = -1;
            int sums = coins.nextInt();
            for (int column : h.row(r)) {
                if (column >>> 6 != current) {
                    current = column >>> 6;
                    index[count++] = current;
                }
                mask[count - 1] |= 1L << column;
                for (int j = 0; j < SCREENED_ROWS && h.n() <= 128; j++) {
                    screen[2 * j + current] ^= (sums >>> j & 1L) << column;
                }
            }
            rowEnd[r] = count;
        }
    }

    /**
     * Tests the first words at once. Short words meet a few sums of rows without a branch, which leaves few to test
     * alone.
     *
     * @param views of the same words; one made here would be garbage wherever the JIT does not inline the test
     */
    public void areCodewords(PackedWords words, BitVector[] views, int count, boolean[] codeword) {
        long[] blocks = words.blocks();
        int stride = words.stride();
        for (int w = 0; w < count; w++) {
            int failed = 0;
            long first = blocks[w * stride];
            long last = blocks[w * stride + stride - 1];
            for (int j = 0; j < SCREENED_ROWS; j++) {
                failed |= Long.bitCount((first & screen[2 * j]) ^ (last & screen[2 * j + 1]));
            }
            codeword[w] = (failed & 1) == 0 && isCodeword(views[w]);
        }
    }

    public boolean isCodeword(BitVector word) {
        int j = 0;
        for (int end : rowEnd) {
            long sum = 0;
            for (; j < end; j++) {
                sum ^= word.block(index[j]) & mask[j];
            }
            if ((Long.bitCount(sum) & 1) != 0) {
                return false;
            }
        }
        return true;
    }
}
