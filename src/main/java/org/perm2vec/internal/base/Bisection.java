package org.perm2vec.internal.base;

import java.util.function.DoubleUnaryOperator;

/** Inverts a rising function. */
public final class Bisection {
    private static final int STEPS = 40;

    private Bisection() {}

    /**
     * The point between {@code from} and {@code to} at which the function takes the value, or the nearer end if there
     * is none.
     */
    public static double solve(DoubleUnaryOperator rising, double value, double from, double to) {
        double low = from;
        double high = to;
        for (int step = 0; step < STEPS; step++) {
            double middle = (low + high) / 2;
            if (rising.applyAsDouble(middle) < value) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
