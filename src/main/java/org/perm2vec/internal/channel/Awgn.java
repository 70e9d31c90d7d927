package org.perm2vec.internal.channel;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.special.Erf;
import org.perm2vec.internal.base.PackedWords;

/**
 * Additive white Gaussian noise of variance 1 / (2·Es/N0). The LLR is 2y/variance.
 *
 * @param mean the LLR of a noiseless 0
 * @param spread the standard deviation of an LLR
 */
public record Awgn(float mean, float spread) implements ChannelModel.Conditionable {
    static Awgn of(double esn0) {
        return new Awgn((float) (4 * esn0), (float) Math.sqrt(8 * esn0));
    }

    @Override
    public void receive(GaussianNoise noise, long key, long first, int count, PackedWords sent, float[] llr) {
        noise.modulate(key, first, count, sent, mean, spread, llr);
    }

    @Override
    public Optional<Kernel> kernel() {
        return Optional.of(new Kernel("add_noise", List.of(mean, spread)));
    }

    @Override
    public double crossover() {
        return Erf.erfc(mean / (spread * Math.sqrt(2))) / 2;
    }

    @Override
    public float conditioned(boolean wrong, DoubleSupplier uniform) {
        double threshold = (double) mean / spread;
        return (float)
                (spread * (wrong ? threshold - tail(threshold, uniform) : threshold + above(-threshold, uniform)));
    }

    /** A normal deviate beyond a positive bound, by Marsaglia's method. */
    private static double tail(double bound, DoubleSupplier uniform) {
        while (true) {
            double x = Math.sqrt(bound * bound - 2 * StrictMath.log(uniform.getAsDouble()));
            if (uniform.getAsDouble() * x < bound) {
                return x;
            }
        }
    }

    /** A normal deviate above a negative bound. */
    private static double above(double bound, DoubleSupplier uniform) {
        while (true) {
            double radius = Math.sqrt(-2 * StrictMath.log(uniform.getAsDouble()));
            double x = radius * StrictMath.cos(2 * Math.PI * uniform.getAsDouble());
            if (x > bound) {
                return x;
            }
        }
    }
}
