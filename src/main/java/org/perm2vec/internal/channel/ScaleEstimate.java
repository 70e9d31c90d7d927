package org.perm2vec.internal.channel;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/**
 * Estimates the amplitude A and the noise deviation s of values ±A + noise, by maximum likelihood. Values that pile up
 * at the largest magnitude count as clipped there.
 */
public final class ScaleEstimate {
    /** More values than this change little. */
    public static final int ENOUGH = 50_000;

    private static final int BINS = 512;
    private static final int STEPS = 400;

    /** The mean LLR that values without noise are given. */
    private static final double NOISELESS = 24;

    private final double[] magnitudes = new double[ENOUGH];
    private int count;
    private double factor = Double.NaN;

    public void add(float[] values, int size) {
        for (int i = 0; i < size && count < ENOUGH; i++) {
            if (Float.isFinite(values[i])) {
                magnitudes[count++] = Math.abs(values[i]);
                factor = Double.NaN;
            }
        }
    }

    /** 2A/s², which makes a value an LLR. It is 1 while nothing is known. */
    public double factor() {
        if (Double.isNaN(factor)) {
            // Whole numbers round to zero now and then. Among fractional values, zero marks a bit that is unknown.
            boolean whole = Arrays.stream(magnitudes, 0, count).allMatch(y -> y == Math.rint(y));
            double[] sample = Arrays.stream(magnitudes, 0, count)
                    .filter(y -> whole || y > 0)
                    .toArray();
            double top = Arrays.stream(sample).max().orElse(0);
            factor = top == 0 ? 1 : fit(sample, whole && (top == 128 || top == 32_768) ? top - 1 : top);
        }
        return factor;
    }

    /** The --sigma that does the same. */
    public double sigma() {
        return Math.sqrt(2 / factor());
    }

    /** Fits A and s by expectation-maximisation on a histogram, and returns the factor. */
    private static double fit(double[] sample, double top) {
        long atTop = Arrays.stream(sample).filter(y -> y >= top).count();
        double clipped = atTop >= 3 ? (double) atTop : 0;
        double[] weight = new double[BINS + 1];
        double[] sum = new double[BINS + 1];
        double squares = 0;
        for (double y : sample) {
            if (y < top || clipped == 0) {
                int bin = (int) Math.min(BINS, y / top * BINS);
                weight[bin]++;
                sum[bin] += y;
                squares += y * y;
            }
        }
        if (clipped == sample.length) {
            return NOISELESS / top;
        }
        double amplitude = (Arrays.stream(sum).sum() + clipped * top) / sample.length;
        double variance = Math.max(
                (squares + clipped * top * top) / sample.length - amplitude * amplitude,
                2 * amplitude * amplitude / NOISELESS);
        for (int step = 0; step < STEPS; step++) {
            double signed = 0;
            for (int bin = 0; bin <= BINS; bin++) {
                signed += weight[bin] == 0 ? 0 : sum[bin] * Math.tanh(amplitude * sum[bin] / weight[bin] / variance);
            }
            double[] near = tail(amplitude, Math.sqrt(variance), top);
            double[] far = tail(-amplitude, Math.sqrt(variance), top);
            double share = clipped / Math.max(Double.MIN_NORMAL, near[0] + far[0]);
            amplitude = (signed + share * (near[1] - far[1])) / sample.length;
            variance = Math.max(
                    (squares + share * (near[2] + far[2])) / sample.length - amplitude * amplitude,
                    1e-6 * amplitude * amplitude);
        }
        return Math.min(2 * amplitude / variance, NOISELESS / Math.min(amplitude, top));
    }

    /** The integrals of 1, y and y² over a normal density beyond a bound. */
    private static double[] tail(double mean, double deviation, double bound) {
        double z = (bound - mean) / deviation;
        double mass = Erf.erfc(z / Math.sqrt(2)) / 2;
        double edge = deviation * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
        return new double[] {
            mass, mean * mass + edge, (mean * mean + deviation * deviation) * mass + (mean + bound) * edge
        };
    }
}
