package org.perm2vec.internal.channel;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.perm2vec.internal.base.Bisection;

/**
 * Estimates the share of wrong signs in soft values from their magnitudes alone, at any scale.
 *
 * <p>A value is <i>weak</i> if it is below 0.4 of a high quantile. The estimate is that of the Gaussian noise which has
 * the same share of weak values. Fading, erasures and mixed levels of noise all add weak values, so they can only raise
 * it.
 *
 * @param likely the estimate
 * @param most an upper limit, four standard errors above it
 */
public record NoiseEstimate(double likely, double most) {
    private static final double QUANTILE = 0.9;
    private static final double WEAK = 0.4;
    private static final double STANDARD_ERRORS = 4;
    /** A word with no more magnitudes than this, or with less spread than this share, is taken for hard decisions. */
    private static final int COARSE_LEVELS = 4;

    private static final double LEAST_SPREAD = 0.15;
    /** Noisier values than this, relative to the amplitude, all look alike. */
    private static final double MOST_DEVIATION = 4;

    /**
     * The estimate for words [count, n]. It is empty if their magnitudes say too little, as with hard decisions or
     * values that are mostly clipped.
     */
    public static Optional<NoiseEstimate> of(float[] values, int count, int n) {
        double[] sorted = magnitudes(values, 0, count * n).sorted().toArray();
        long soft =
                IntStream.range(0, count).filter(w -> isSoft(values, w * n, n)).count();
        if (2 * soft <= count) {
            return Optional.empty();
        }
        double top = sorted[sorted.length - 1];
        long unclipped = Arrays.stream(sorted).filter(y -> y < 0.98 * top).count();
        int rank = (int) Math.min(unclipped, (long) (QUANTILE * sorted.length));
        if (2 * rank < sorted.length) {
            return Optional.empty();
        }
        // Of values that were rounded, those that may have been weak count as such.
        double step = IntStream.range(1, rank)
                .mapToDouble(i -> sorted[i] - sorted[i - 1])
                .filter(gap -> gap > 0)
                .min()
                .orElse(top);
        long weak = Arrays.stream(sorted)
                .filter(y -> y <= WEAK * sorted[rank - 1] + step / 2)
                .count();
        double quantile = (double) rank / sorted.length;
        return Optional.of(new NoiseEstimate(
                crossover((double) weak / sorted.length, quantile),
                crossover(
                        (weak + STANDARD_ERRORS * Math.sqrt((double) weak) + STANDARD_ERRORS * STANDARD_ERRORS / 2)
                                / sorted.length,
                        quantile)));
    }

    private static DoubleStream magnitudes(float[] values, int from, int count) {
        return IntStream.range(from, from + count).mapToDouble(i -> Math.min(Math.abs(values[i]), Float.MAX_VALUE));
    }

    private static boolean isSoft(float[] values, int from, int n) {
        DoubleSummaryStatistics levels = magnitudes(values, from, n).distinct().summaryStatistics();
        return levels.getCount() > COARSE_LEVELS && levels.getMin() < (1 - LEAST_SPREAD) * levels.getMax();
    }

    /** The chance of a wrong sign in the Gaussian noise that leaves this share of the values weak. */
    private static double crossover(double weak, double quantile) {
        double deviation = Bisection.solve(
                s -> below(WEAK * Bisection.solve(y -> below(y, s), quantile, 0, 1 + 3 * s), s),
                weak,
                0.01,
                MOST_DEVIATION);
        return deviation < MOST_DEVIATION ? tail(1 / deviation) : 0.5;
    }

    /** The chance that |1 + noise| is below y. */
    private static double below(double y, double deviation) {
        return 1 - tail((y - 1) / deviation) - tail((y + 1) / deviation);
    }

    private static double tail(double z) {
        return Erf.erfc(z / Math.sqrt(2)) / 2;
    }
}
