package org.perm2vec.internal.decode;

import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.code.Code;

/**
 * Proves that a codeword is the only maximum-likelihood one, by the test of Taipale and Pursley. Let it differ from the
 * hard decision in w places, at a cost of the sum of |LLR| there. Any other codeword differs from it in at least d places,
 * so from the hard decision in at least d - w others, and costs at least the d - w least |LLR| among them. The comparison
 * is strict, so a tie, as with all-zero LLRs, certifies nothing. One instance serves one thread.
 */
public final class Certifier {
    /** Covers the rounding of the two sums. */
    private static final double MARGIN = 1 + 1e-9;

    private final int n;
    private final int distance;
    private final long[] flips;
    private final int[] others;

    public Certifier(Code code) {
        n = code.n();
        distance = code.distance();
        flips = new long[code.stride()];
        others = new int[n];
    }

    /** The word at {@code bits[at]} must be a codeword. */
    public boolean certifies(float[] llr, int from, long[] bits, int at) {
        Bits.hardDecision(llr, from, n, flips, 0);
        Bits.xor(bits, at, flips, 0, flips.length);
        int needed = distance - Bits.weight(flips, 0, flips.length);
        if (needed <= 0) {
            return false;
        }
        // Magnitudes order as their bits do, and integer minima vectorise.
        for (int i = 0; i < n; i++) {
            others[i] = Float.floatToRawIntBits(llr[from + i]) & Integer.MAX_VALUE;
        }
        double cost = 0;
        for (int j = 0; j < flips.length; j++) {
            for (long rest = flips[j]; rest != 0; rest &= rest - 1) {
                int i = 64 * j + Long.numberOfTrailingZeros(rest);
                cost += Math.abs(llr[from + i]);
                others[i] = Integer.MAX_VALUE;
            }
        }
        cost *= MARGIN;
        double bound = 0;
        for (; needed > 0; needed--) {
            int least = Integer.MAX_VALUE;
            for (int i = 0; i < n; i++) {
                least = Math.min(least, others[i]);
            }
            double magnitude = Float.intBitsToFloat(least);
            // The rest are no smaller than this one, so the answer is often known early.
            if (cost < bound + needed * magnitude) {
                return true;
            }
            bound += magnitude;
            int i = 0;
            while (others[i] != least) {
                i++;
            }
            others[i] = Integer.MAX_VALUE;
        }
        return false;
    }
}
