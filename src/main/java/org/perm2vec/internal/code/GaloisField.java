package org.perm2vec.internal.code;

import java.io.Serializable;

/** GF(2^m) by tables of powers and logarithms of a primitive element alpha. */
public final class GaloisField implements Serializable {
    static final int MIN_DEGREE = 3;
    static final int MAX_DEGREE = 10;
    private static final int[] PRIMITIVE_POLYNOMIALS = {0xb, 0x13, 0x25, 0x43, 0x89, 0x11d, 0x211, 0x409};

    private final int order;
    private final int[] power;
    private final int[] log;

    GaloisField(int degree) {
        order = (1 << degree) - 1;
        power = new int[2 * order];
        log = new int[order + 1];
        int x = 1;
        for (int i = 0; i < order; i++) {
            power[i] = x;
            power[i + order] = x;
            log[x] = i;
            x <<= 1;
            if (x > order) {
                x ^= PRIMITIVE_POLYNOMIALS[degree - MIN_DEGREE];
            }
        }
    }

    /** The number of non-zero elements. */
    public int order() {
        return order;
    }

    /** Alpha to the power of a non-negative exponent. */
    public int power(int exponent) {
        return power[exponent % order];
    }

    public int multiply(int a, int b) {
        return a == 0 || b == 0 ? 0 : power[log[a] + log[b]];
    }

    /** Divides by a non-zero element. */
    public int divide(int a, int b) {
        return a == 0 ? 0 : power[log[a] + order - log[b]];
    }
}
