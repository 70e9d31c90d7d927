package org.perm2vec.internal.simulate;

import java.util.function.ToLongFunction;

/** Estimates from words of n bits as the channel gave them. */
record PlainRates(int n, Tally tally) implements Estimator {
    @Override
    public Interval ber() {
        double words = (double) Math.max(1, tally.words());
        double bits = words * n;
        long wrong = tally.bitErrors();
        // Bit errors come in bursts, one to a wrong word, so the word is the unit of the variance.
        double burst = wrong == 0 ? n / 2.0 : (double) tally.squaredBitErrors() / wrong;
        double variance = Math.max(0, tally.squaredBitErrors() - wrong / words * wrong) / bits / bits;
        return Interval.weighted(wrong / bits, variance, burst / bits);
    }

    @Override
    public Interval fer() {
        return Interval.binomial(tally.wordErrors(), tally.words());
    }

    @Override
    public double mean(ToLongFunction<Tally> count) {
        return count.applyAsLong(tally) / (double) Math.max(1, tally.words());
    }
}
