package org.perm2vec.internal.decode;

import java.util.Arrays;
import org.perm2vec.internal.code.Code;

/**
 * What is done to a user's word before it is decoded. The kernels clamp magnitudes at 64, and a check cannot send more
 * than about 17, so the scale matters even to rules that should ignore it. Each word is multiplied by a power of two,
 * which is exact and changes no comparison of codewords. The channel's own words are true LLRs, and are left alone.
 */
public enum Rescaling {
    NONE,

    /** For weighted BP, whose weights know only the magnitudes that they were trained on. */
    IF_SATURATED,

    /** For min-sum, which then gives the same words at any scale. */
    ALWAYS;

    /** A word is saturated if its typical weak bit has this exponent or more. */
    private static final int SATURATED = 3;

    /** The exponent that such a bit has among true LLRs, at an Eb/N0 of interest. */
    private static final int USUAL = 1;

    private static final int INFINITE = Float.MAX_EXPONENT + 1;

    /** What a float adds to its exponent before it stores it. */
    private static final int BIAS = Float.MAX_EXPONENT;

    /** The last bin of a histogram of exponents. */
    private static final int ZEROS = INFINITE + BIAS + 1;

    /** A scaled copy of words [count, length], or the same array if there is nothing to do. */
    public float[] apply(Code code, float[] llr, int count) {
        if (this == NONE) {
            return llr;
        }
        int n = code.transmittedLength();
        float[] scaled = Arrays.copyOf(llr, count * n);
        int[] histogram = new int[ZEROS + 1];
        for (int from = 0; from < scaled.length; from += n) {
            int lowest = count(scaled, from, from + n, histogram);
            int informed = n - histogram[ZEROS];
            if (informed == 0) {
                continue;
            }
            // A typical weak bit is the median of the n - k weakest. That many bits would stay uncertain even if the
            // whole message were known.
            int weak = orderStatistic(histogram, lowest, Math.min(informed - 1, (n - code.dimension()) / 2));
            if (this == ALWAYS || weak >= SATURATED) {
                int exponent = (this == ALWAYS ? USUAL : SATURATED - 1) - weak;
                if (weak < INFINITE && Math.min(lowest, lowest + exponent) >= Float.MIN_EXPONENT) {
                    multiply(scaled, from, from + n, Math.scalb(1f, exponent));
                } else {
                    scaleExtremes(scaled, from, from + n, exponent, weak == INFINITE);
                }
            }
        }
        return scaled;
    }

    /**
     * Counts the values by their exponent plus {@link #BIAS}, with the zeros apart. Returns the lowest exponent of a
     * value that is not zero.
     */
    private static int count(float[] llr, int from, int to, int[] histogram) {
        Arrays.fill(histogram, 0);
        int lowest = ZEROS;
        for (int i = from; i < to; i++) {
            int magnitude = Float.floatToRawIntBits(llr[i]) & Integer.MAX_VALUE;
            int bin = magnitude == 0 ? ZEROS : magnitude >>> (Float.PRECISION - 1);
            histogram[bin]++;
            lowest = Math.min(lowest, bin);
        }
        return lowest - BIAS;
    }

    private static int orderStatistic(int[] histogram, int lowest, int rank) {
        int exponent = lowest;
        for (int seen = histogram[exponent + BIAS]; seen <= rank; seen += histogram[exponent + BIAS]) {
            exponent++;
        }
        return exponent;
    }

    private static void multiply(float[] llr, int from, int to, float factor) {
        for (int i = from; i < to; i++) {
            llr[i] *= factor;
        }
    }

    /**
     * Scales a word whose values are too extreme for one float32 factor. A value that would round to zero keeps its
     * sign. A word that is nearly all infinite needs decoding only if it contradicts itself, so there infinity is taken
     * as the largest number.
     */
    private static void scaleExtremes(float[] llr, int from, int to, int exponent, boolean allInfinite) {
        double factor = Math.scalb(1.0, exponent);
        for (int i = from; i < to; i++) {
            float value =
                    (float) (factor * (allInfinite ? Math.clamp(llr[i], -Float.MAX_VALUE, Float.MAX_VALUE) : llr[i]));
            llr[i] = value == 0 && llr[i] != 0 ? Math.copySign(Float.MIN_VALUE, llr[i]) : value;
        }
    }
}
