package org.perm2vec.internal.backend;

import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Code;

/**
 * Taipale and Pursley's proof that a codeword is the only maximum-likelihood one. Say that it differs from the hard
 * decision in w places. Its discrepancy is the sum of |LLR| there. Any other codeword differs from it in at least d
 * places, and so from the hard decision in at least d - w of the remaining places. The proof succeeds if the
 * discrepancy is below the sum of the d - w least |LLR| among those. One instance serves one thread.
 */
public final class TaipalePursley {
    // The verdicts of Batch.certify.
    public static final byte NO_CODEWORD = 0;
    public static final byte PROVEN = 1;
    public static final byte UNPROVEN = 2;

    /** Covers the rounding of the two sums. */
    private static final double MARGIN = 1 + 1e-9;

    private final int n;
    private final int distance;
    private final long[] flips;
    private final int[] others;
    private double discrepancy;

    public TaipalePursley(Code code) {
        // The test leaves out an overall parity bit that was not sent.
        n = code.motherLength() - code.puncturedParity();
        distance = code.distance() - code.puncturedParity();
        flips = new long[code.stride()];
        others = new int[n];
    }

    /** The discrepancy of the codeword that was last tested. */
    public double discrepancy() {
        return discrepancy;
    }

    /** Whether the proof succeeds for these bits, which must be a codeword. */
    public boolean proves(float[] llr, int from, BitVector bits) {
        // One pass finds the flips and the least other magnitude. Magnitudes order as their bits do.
        int least = Integer.MAX_VALUE;
        for (int start = 0; start < n; start += 64) {
            long codeword = bits.block(start >>> 6);
            long flipped = 0;
            for (int i = start; i < Math.min(n, start + 64); i++, codeword >>>= 1) {
                int signed = Float.floatToRawIntBits(llr[from + i] + 0f) ^ (int) codeword << 31;
                flipped |= (long) (signed >>> 31) << i;
                others[i] = (signed | signed >> 31) & Integer.MAX_VALUE;
                least = Math.min(least, others[i]);
            }
            flips[start >>> 6] = flipped;
        }
        discrepancy = 0;
        int needed = distance;
        for (int j = 0; j < flips.length; j++) {
            for (long rest = flips[j]; rest != 0; rest &= rest - 1, needed--) {
                discrepancy += Math.abs(llr[from + 64 * j + Long.numberOfTrailingZeros(rest)]);
            }
        }
        return belowOthers(discrepancy * MARGIN, needed, least);
    }

    /**
     * Whether the discrepancy is below the sum of the {@code count} least of {@link #others}, the least of which is
     * given.
     */
    private boolean belowOthers(double total, int count, int first) {
        double bound = 0;
        int least = first;
        for (int needed = count; needed > 0; needed--) {
            double magnitude = Float.intBitsToFloat(least);
            // The rest are no smaller than this one, so the answer is often known early.
            if (total < bound + needed * magnitude) {
                return true;
            }
            bound += magnitude;
            int i = 0;
            while (others[i] != least) {
                i++;
            }
            others[i] = Integer.MAX_VALUE;
            least = Integer.MAX_VALUE;
            for (int other : others) {
                least = Math.min(least, other);
            }
        }
        return false;
    }
}
