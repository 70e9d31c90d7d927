package org.perm2vec.internal.decode;

import java.util.Arrays;
import org.perm2vec.internal.code.Code;

/**
 * What is done to a user's word before it is decoded. The kernels clamp magnitudes at 64, and a check cannot send more than about 17,
 * so the scale matters even to rules that should ignore it. Each word is multiplied by a power of two, which is exact and changes no
 * comparison of codewords. The channel's own words are true LLRs, and are left alone.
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

    /** A scaled copy of words [count, length], or the same array if there is nothing to do. */
    public float[] apply(Code code, float[] llr, int count) {
        if (this == NONE) {
            return llr;
        }
        int n = code.transmittedLength();
        float[] scaled = Arrays.copyOf(llr, count * n);
        int[] exponents = new int[n];
        for (int from = 0; from < scaled.length; from += n) {
            int informed = 0;
            for (int i = from; i < from + n; i++) {
                exponents[informed] = Math.getExponent(scaled[i]);
                informed += scaled[i] == 0 ? 0 : 1;
            }
            // Even if the whole message were known, half as many bits as there are checks would be weaker than their
            // median.
            int weak = orderStatistic(exponents, informed, Math.min(informed - 1, (n - code.dimension()) / 2));
            if (informed > 0 && (this == ALWAYS || weak >= SATURATED)) {
                scale(scaled, from, from + n, (this == ALWAYS ? USUAL : SATURATED - 1) - weak, weak == INFINITE);
            }
        }
        return scaled;
    }

    private static int orderStatistic(int[] exponents, int count, int rank) {
        int low = Float.MIN_EXPONENT - 1;
        for (int high = INFINITE; low < high; ) {
            int middle = (low + high) >> 1;
            int above = 0;
            for (int i = 0; i < count; i++) {
                above += (middle - exponents[i]) >>> 31;
            }
            if (count - above > rank) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** A word that is nearly all infinite must contradict itself to need decoding, so there infinity is just the largest number. */
    private static void scale(float[] llr, int from, int to, int exponent, boolean allInfinite) {
        double factor = Math.scalb(1.0, exponent);
        for (int i = from; i < to; i++) {
            float value =
                    (float) (factor * (allInfinite ? Math.clamp(llr[i], -Float.MAX_VALUE, Float.MAX_VALUE) : llr[i]));
            llr[i] = value == 0 && llr[i] != 0 ? Math.copySign(Float.MIN_VALUE, llr[i]) : value;
        }
    }
}
