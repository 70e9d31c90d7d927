package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.Arrays;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.channel.ChannelModel;
import org.perm2vec.internal.option.Options;

/**
 * Estimates rates from stratified sampling. Stratum w holds the words with w hard-decision errors, and its tally is
 * weighted by the probability of w errors. A stratum with a lower w is called lighter.
 *
 * <p>The estimate makes two assumptions of our decoders, and neither of a user's own. The first is that stratum 0 needs
 * no words, because a hard decision that is a codeword is returned as it is.
 *
 * <p>The second concerns light strata, which hold most of the probability and often show no error. Bounding them by
 * their own words alone would take nearly as many words as plain sampling. So the interval assumes that the error rate,
 * as a function of w, is log-concave: it falls ever faster towards fewer errors. An error in a stratum drops that bound
 * for it and all heavier ones.
 */
final class Strata implements Estimator {
    /** A stratum with this many errors anchors the extrapolation. */
    private static final int ANCHOR_ERRORS = 10;
    /** The fall is also measured over this many strata above the anchor. */
    private static final int SLOPE_STRATA = 2;
    /** The 97.5% limit of a Poisson mean when nothing was seen. */
    private static final double UNSEEN = 3.69;
    /** Wrong words differ in their bit errors, so even a stratum that always fails needs words. */
    private static final double BIT_VARIANCE = 0.2;

    private final int n;
    /** Whether the two assumptions hold. */
    private final boolean assumptionsHold;

    private final double[] probability;
    private final Tally[] tallies;

    /** The tallies are read anew at every call. */
    Strata(Experiment experiment, double ebn0Db, Tally[] tallies) {
        n = experiment.n();
        assumptionsHold = !experiment.isOwn();
        this.tallies = tallies;
        if (!(experiment.channel(ebn0Db) instanceof ChannelModel.Conditionable channel)) {
            throw new BadInputException("this channel does not allow " + Options.SAMPLING.with("stratified") + "; use "
                    + Options.SAMPLING.with("plain"));
        }
        double flip = channel.crossover();
        require(
                flip > 1e-30,
                "at " + ebn0Db + " dB the channel makes too few errors for " + Options.SAMPLING.with("stratified"));
        BinomialDistribution binomial = new BinomialDistribution(null, n, flip);
        probability = IntStream.rangeClosed(0, n)
                .mapToDouble(w -> w < lightest() ? 0 : binomial.probability(w))
                .toArray();
    }

    double probability(int w) {
        return probability[w];
    }

    /** The first stratum that needs words. */
    int lightest() {
        return assumptionsHold ? 1 : 0;
    }

    /** Whether the limits of light strata rest on heavier ones. */
    boolean extrapolates() {
        return assumptionsHold;
    }

    /** The probability of the strata that need words. */
    double sampledMass() {
        return Arrays.stream(probability).sum();
    }

    @Override
    public double mean(ToLongFunction<Tally> count) {
        return IntStream.rangeClosed(lightest(), n)
                .mapToDouble(w -> probability[w] * count.applyAsLong(tallies[w]) / Math.max(1, tallies[w].words()))
                .sum();
    }

    @Override
    public Interval fer() {
        return interval(Tally::wordErrors, Tally::wordErrors, 1, 1, caps());
    }

    /** The upper limit of the FER with no assumption about strata that showed no error. */
    double strictFerHigh() {
        double[] none = new double[n + 1];
        Arrays.fill(none, 1);
        return Math.max(
                fer().high(),
                interval(Tally::wordErrors, Tally::wordErrors, 1, 1, none).high());
    }

    @Override
    public Interval ber() {
        double bits = mean(Tally::bitErrors);
        double burst = bits == 0 ? n / 2.0 : mean(Tally::squaredBitErrors) / bits;
        return interval(Tally::bitErrors, Tally::squaredBitErrors, 1.0 / n, burst, caps());
    }

    /** {@code burst} is what one more wrong word would add to the count. */
    private Interval interval(
            ToLongFunction<Tally> count, ToLongFunction<Tally> squares, double unit, double burst, double[] caps) {
        double variance = 0;
        double nextSquared = 0;
        double bounded = 0;
        for (int w = lightest(); w <= n; w++) {
            double words = (double) tallies[w].words();
            if (caps[w] * words < UNSEEN && tallies[w].wordErrors() == 0) {
                bounded += probability[w] * caps[w];
                continue;
            }
            double weight = unit * probability[w] / words;
            double sum = (double) count.applyAsLong(tallies[w]);
            double spread = Math.max(0, squares.applyAsLong(tallies[w]) - sum * sum / words);
            // A few words that all failed say little about the next one, so one word's worth of variance is always
            // there.
            variance += weight * weight * (spread + (sum > 0 ? burst * burst / 2 : 0));
            nextSquared += tallies[w].wordErrors() < words ? Math.pow(weight * burst, 2) : 0;
        }
        return Interval.weighted(unit * mean(count), variance, Math.sqrt(nextSquared))
                .widened(unit * burst * bounded);
    }

    /** The lightest stratum with enough errors to extrapolate from, or 0 if there is none yet. */
    int anchor() {
        return IntStream.rangeClosed(1, n)
                .filter(w -> tallies[w].wordErrors() >= ANCHOR_ERRORS)
                .findFirst()
                .orElse(0);
    }

    private double highRate(int w) {
        double errors = (double) tallies[w].wordErrors();
        return Math.min(1, (errors + 2 * Math.sqrt(errors) + UNSEEN) / tallies[w].words());
    }

    private double lowRate(int w) {
        double errors = (double) tallies[w].wordErrors();
        return errors < ANCHOR_ERRORS ? 0 : (errors - Math.sqrt(errors)) / tallies[w].words();
    }

    /** For each stratum, an upper limit of its error rate from heavier strata; 1 where there is none. */
    private double[] caps() {
        double[] caps = new double[n + 1];
        Arrays.fill(caps, 1);
        int anchor = assumptionsHold ? anchor() : 0;
        // Going down, the steepest fall from a well-measured stratum to a lighter one continues.
        double fall = 1;
        double limit = 1;
        for (int w = Math.min(n - 1, anchor + SLOPE_STRATA); anchor > 0 && w >= 1; w--) {
            limit *= fall;
            caps[w] = limit;
            limit = Math.min(limit, highRate(w));
            int heavier = Math.max(anchor, w + 1);
            fall = Math.min(fall, StrictMath.pow(highRate(w) / lowRate(heavier), 1.0 / (heavier - w)));
        }
        int failing = IntStream.rangeClosed(1, n)
                .filter(w -> tallies[w].wordErrors() > 0)
                .findFirst()
                .orElse(1);
        Arrays.fill(caps, failing, n + 1, 1);
        return caps;
    }

    /** Each stratum's share of the words: its probability times its standard deviation. */
    double[] neymanShares() {
        double[] caps = caps();
        double[] shares = new double[n + 1];
        for (int w = lightest(); w <= n; w++) {
            double rate = Math.min(caps[w] / UNSEEN, (tallies[w].wordErrors() + 0.5) / (tallies[w].words() + 1));
            shares[w] = probability[w] * Math.sqrt(rate * (1 - rate + BIT_VARIANCE));
        }
        double sum = Arrays.stream(shares).sum();
        return Arrays.stream(shares).map(share -> share / sum).toArray();
    }
}
