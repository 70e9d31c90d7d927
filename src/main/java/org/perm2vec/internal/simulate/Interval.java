package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;

/** An estimated rate with its 95% confidence interval. */
public record Interval(double value, double low, double high) {
    private static final double TAIL = 0.025;
    private static final double Z = 1.959964;
    /** From this many events on the normal approximation is as good, and the exact quantiles converge slowly. */
    private static final double MANY = 1e5;

    /** Clopper and Pearson's interval for a binomial rate. */
    static Interval binomial(long events, long trials) {
        double rate = (double) events / Math.max(1, trials);
        if (Math.min(events, trials - events) > MANY) {
            double half = Z * Math.sqrt(rate * (1 - rate) / trials);
            return new Interval(rate, rate - half, rate + half);
        }
        return new Interval(
                rate,
                events == 0 ? 0 : beta(events, trials - events + 1, TAIL),
                events == trials ? 1 : beta(events + 1, trials - events, 1 - TAIL));
    }

    /** A value of which no interval is known. */
    public static Interval withoutLimits(double value) {
        return new Interval(value, Double.NaN, Double.NaN);
    }

    /**
     * A rate with the binomial interval of its counts. Counts that do not give the rate come from weighted sampling,
     * and say nothing about its interval.
     */
    static Interval ofCounts(double rate, double events, double trials) {
        if (!(events >= 0 && events <= trials && trials < 1e15 && Math.abs(events / trials - rate) <= 0.02 * rate)) {
            return withoutLimits(rate);
        }
        Interval counted = binomial((long) events, (long) trials);
        return new Interval(rate, Math.min(rate, counted.low), Math.max(rate, counted.high));
    }

    /** Another value with the same relative limits. */
    Interval scaledTo(double other) {
        return new Interval(other, other / value * low, other / value * high);
    }

    /**
     * Fay and Feuer's gamma interval for a weighted sum of rare events. Unlike a normal interval it allows for the
     * event that has not happened yet.
     *
     * @param next the weight that one more event would add
     */
    static Interval weighted(double sum, double variance, double next) {
        return new Interval(
                sum,
                sum == 0 ? 0 : gamma(sum, variance, TAIL),
                Math.min(1, gamma(sum + next, variance + next * next, 1 - TAIL)));
    }

    private static double beta(long a, long b, double level) {
        return new BetaDistribution(null, (double) a, (double) b, 1e-8 * a / (a + b))
                .inverseCumulativeProbability(level);
    }

    private static double gamma(double mean, double variance, double level) {
        if (mean * mean >= MANY * variance) {
            return mean + Math.copySign(Z, level - 0.5) * Math.sqrt(variance);
        }
        return variance
                / mean
                * new GammaDistribution(null, mean * mean / variance, 1, 1e-9).inverseCumulativeProbability(level);
    }

    /** Adds the fields NAME, NAME_low and NAME_high. */
    public ObjectNode addTo(ObjectNode node, String name) {
        return node.put(name, value).put(name + "_low", low).put(name + "_high", high);
    }

    Interval widened(double more) {
        return new Interval(value, low, Math.min(1, high + more));
    }

    /** The width as a share of the value; infinite while no event was seen. */
    public double relativeWidth() {
        return (high - low) / value;
    }
}
