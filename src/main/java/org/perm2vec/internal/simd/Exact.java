package org.perm2vec.internal.simd;

/**
 * Computes elementary functions from IEEE add, multiply, divide and fused multiply-add alone, in a fixed order.
 * {@link Lanes} and {@code kernels/exact.cuh} repeat them operation for operation, which is why all back ends agree to
 * the bit.
 */
public final class Exact {
    /** LLRs are clamped to this magnitude before any arithmetic, so infinities never meet. */
    public static final float LLR_LIMIT = 64f;

    /** The bits of the largest float below 1. */
    public static final int BELOW_ONE_BITS = 0x3f7fffff;

    static final float LOG2_E = 1.442695f;
    static final float LN2 = 0.6931472f;
    static final float LN2_HIGH = 0.6933594f;
    static final float LN2_LOW = -2.1219444e-4f;
    /** Adding 1.5·2^23 rounds to an integer and leaves it in the low bits. */
    static final float ROUND = 0x1.8p23f;

    static final int SQRT_HALF_BITS = 0x3f3504f3;

    private Exact() {}

    /** Clamps to the LLR limit, and turns -0.0 into 0.0 so that the sign bit is the hard decision. */
    public static float clamp(float llr) {
        return (llr > LLR_LIMIT ? LLR_LIMIT : llr < -LLR_LIMIT ? -LLR_LIMIT : llr) + 0f;
    }

    /** The exponential of {@code |x| <= 80}, with a relative error below 3e-7. */
    public static float exp(float x) {
        float rounded = Math.fma(x, LOG2_E, ROUND);
        float k = rounded - ROUND;
        float r = Math.fma(k, -LN2_LOW, Math.fma(k, -LN2_HIGH, x));
        float p = Math.fma(r, 1f / 720, 1f / 120);
        p = Math.fma(p, r, 1f / 24);
        p = Math.fma(p, r, 1f / 6);
        p = Math.fma(p, r, 0.5f);
        p = Math.fma(p, r, 1f);
        p = Math.fma(p, r, 1f);
        return Float.intBitsToFloat(Float.floatToRawIntBits(p) + (Float.floatToRawIntBits(rounded) << 23));
    }

    /** The natural logarithm of a positive normal number. */
    public static float log(float x) {
        int bits = Float.floatToRawIntBits(x);
        int exponent = (bits - SQRT_HALF_BITS) >> 23;
        float m = Float.intBitsToFloat(bits - (exponent << 23));
        float s = (m - 1f) / (m + 1f);
        float z = s * s;
        float p = Math.fma(z, 2f / 9, 2f / 7);
        p = Math.fma(p, z, 2f / 5);
        p = Math.fma(p, z, 2f / 3);
        p = Math.fma(p, z, 2f);
        return Math.fma((float) exponent, LN2, p * s);
    }

    /** The likelihood ratio exp(LLR). It is below 1 exactly when the LLR is negative, however slightly. */
    public static float ratio(float llr) {
        float x = clamp(llr);
        int ceiling = x < 0 ? BELOW_ONE_BITS : Integer.MAX_VALUE;
        return Float.intBitsToFloat(Math.min(Float.floatToRawIntBits(exp(x)), ceiling));
    }

    /** The sine of {@code |x| <= pi/4}. */
    public static float sin(float x) {
        float z = x * x;
        float p = Math.fma(z, 1f / 362_880, -1f / 5040);
        p = Math.fma(p, z, 1f / 120);
        p = Math.fma(p, z, -1f / 6);
        return Math.fma(p, z, 1f) * x;
    }

    /** The cosine of {@code |x| <= pi/4}. */
    public static float cos(float x) {
        float z = x * x;
        float p = Math.fma(z, 1f / 40_320, -1f / 720);
        p = Math.fma(p, z, 1f / 24);
        p = Math.fma(p, z, -0.5f);
        return Math.fma(p, z, 1f);
    }
}
