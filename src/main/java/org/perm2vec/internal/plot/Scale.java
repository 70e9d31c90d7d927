package org.perm2vec.internal.plot;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The limits and the ticks of an axis.
 *
 * @param step from one labelled tick to the next; on a logarithmic axis, in decades
 */
record Scale(boolean logarithmic, double low, double high, double step) {
    private static final double ROUNDING = 1e-9;
    private static final double MARGIN = 0.03;

    /**
     * The scale of an axis with these values and room for so many labels. {@code spacing} is the least step between
     * measured values, and the ticks need not be finer.
     */
    static Scale of(Figure.Axis axis, double[] values, double spacing, int labels) {
        double least = Arrays.stream(values).min().orElse(axis.logarithmic() ? 1e-6 : 0);
        double most = Arrays.stream(values).max().orElse(1);
        if (axis.isFixed()) {
            return between(axis.logarithmic(), axis.low(), axis.high(), spacing, labels);
        }
        if (axis.logarithmic()) {
            double top = Math.ceil(Math.log10(most) - ROUNDING);
            double bottom = Math.min(top - 1, Math.floor(Math.log10(least) + ROUNDING));
            return between(true, Math.pow(10, bottom), Math.pow(10, top), spacing, labels);
        }
        double margin = most > least ? MARGIN * (most - least) : 1;
        return between(false, least - margin, most + margin, spacing, labels);
    }

    private static Scale between(boolean logarithmic, double low, double high, double spacing, int labels) {
        if (logarithmic) {
            return new Scale(true, low, high, Math.max(1, Math.ceil(Math.log10(high / low) / labels - ROUNDING)));
        }
        double least =
                Math.max((high - low) / labels, Math.min(Math.min(spacing, 1), (high - low) / 2.5)) * (1 - ROUNDING);
        double decade = Math.pow(10, Math.floor(Math.log10(least)));
        // Quarters are round only where the points lie on them.
        double[] steps = spacing == 0.25 && decade == 0.1 ? new double[] {1, 2.5, 5, 10} : new double[] {1, 2, 5, 10};
        return new Scale(
                false,
                low,
                high,
                Arrays.stream(steps)
                        .map(step -> step * decade)
                        .filter(step -> step >= least)
                        .min()
                        .orElseThrow());
    }

    /**
     * This scale with more room for a legend. A logarithmic one grows downwards by {@code amount} decades, and a linear
     * one upwards by that many quarters of its range.
     */
    Scale extended(int amount, int labels) {
        return amount == 0
                ? this
                : logarithmic
                        ? between(true, low / Math.pow(10, amount), high, 0, labels)
                        : between(false, low, high + amount * (high - low) / 4, 0, labels);
    }

    /** Where a value lies, from 0 at the low limit to 1 at the high one. */
    double share(double value) {
        return logarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
    }

    /** The exponents of the decades that a logarithmic axis reaches into. */
    IntStream decades() {
        return IntStream.rangeClosed(
                (int) Math.floor(Math.log10(low) + ROUNDING), (int) Math.floor(Math.log10(high) + ROUNDING));
    }

    boolean shows(double value) {
        return share(value) > -ROUNDING && share(value) < 1 + ROUNDING;
    }

    /** Whether it has too few powers of ten to be read by, so that 2 and 5 times those get labels too. */
    boolean isNarrow() {
        return logarithmic
                && decades().filter(exponent -> shows(Math.pow(10, exponent))).count() < 2;
    }
}
