package org.perm2vec.internal.code;

import org.perm2vec.internal.base.BitVector;

/** Tests packed words against a parity-check matrix, 64 columns at a time. */
public final class Syndromes {
    private final int[] rowEnd;
    private final int[] index;
    private final long[] mask;

    public Syndromes(ParityCheck h) {
        int most = (int) Math.min(h.ones(), (long) h.rows() * BitVector.blocks(h.n()));
        rowEnd = new int[h.rows()];
        index = new int[most];
        mask = new long[most];
        int count = 0;
        for (int r = 0; r < h.rows(); r++) {
            int current = -1;
            for (int column : h.row(r)) {
                if (column >>> 6 != current) {
                    current = column >>> 6;
                    index[count++] = current;
                }
                mask[count - 1] |= 1L << column;
            }
            rowEnd[r] = count;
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
