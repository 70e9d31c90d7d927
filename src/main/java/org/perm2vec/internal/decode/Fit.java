package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.cpu.GaussianElimination;
import org.perm2vec.internal.base.Bisection;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Code;

/**
 * How near a sample of words lies to the code. The yardstick is the same words with random signs, which lie as far from
 * the code as the words of any other code do.
 */
public final class Fit {
    private static final int ORDER = 2;
    /**
     * With this many errors expected among the most reliable bits, the search finds nearly nine in ten of the words
     * that were sent.
     */
    private static final double WITHIN_REACH = 1.2;
    /** Words count as another code's only if they need this many times the flips that their noise can explain. */
    private static final double FAR_MORE = 1.5;

    /** They must also lie at least this share as far from the code as they do with random signs. */
    private static final double LIKE_RANDOM = 0.6;

    private final int n;
    private final int[] flips;
    /** Each word's discrepancy, as a share of the mean with random signs. */
    private final double[] distance;
    /** The magnitudes of all bits that were sent, and of those among each word's most reliable basis. */
    private final double[] all;

    private final double[] basis;

    /** The fit of soft values [count, length]. It is empty for a code that is too long to search. */
    public static Optional<Fit> of(Code code, float[] values, int count) {
        return code.motherLength() > WordSample.MAX_SEARCHED_LENGTH || count == 0
                ? Optional.empty()
                : Optional.of(new Fit(new WordSample(code, values, count, ORDER)));
    }

    private Fit(WordSample sample) {
        int[] sent = sample.code.layout().sent();
        GaussianElimination reduced = Objects.requireNonNull(sample.search).elimination;
        n = sent.length;
        flips = new int[sample.count];
        double[] discrepancies = new double[sample.count];
        double random = Double.MIN_NORMAL;
        Random signs = new Random(n);
        DoubleStream.Builder magnitudes = DoubleStream.builder();
        DoubleStream.Builder reliable = DoubleStream.builder();
        for (int w = 0; w < sample.count; w++) {
            float[] llr = sample.llr(w, sent, () -> 1);
            BitVector found = sample.flips(llr);
            flips[w] =
                    (int) Arrays.stream(found.ones()).filter(v -> llr[v] != 0).count();
            discrepancies[w] = found.discrepancy(llr, 0);
            Arrays.stream(sent).forEach(v -> magnitudes.add(Math.abs(llr[v])));
            Arrays.stream(reduced.basis).forEach(i -> reliable.add(reduced.magnitude[i]));
            random += sample.discrepancy(sample.llr(w, sent, () -> signs.nextBoolean() ? 1 : -1)) / sample.count;
        }
        double unit = random;
        distance = Arrays.stream(discrepancies)
                .map(discrepancy -> discrepancy / unit)
                .toArray();
        all = magnitudes.build().toArray();
        basis = reliable.build().toArray();
    }

    public double meanFlips() {
        return Arrays.stream(flips).average().orElseThrow();
    }

    private double meanDistance() {
        return Arrays.stream(distance).average().orElseThrow();
    }

    /**
     * Whether this many flips in all are more than noise with this chance of a wrong sign could cause in so many bits.
     */
    public static boolean areTooMany(double flips, double crossover, long bits) {
        double allowed = FAR_MORE * crossover * bits;
        return flips > allowed + 5 * Math.sqrt(allowed) + 5;
    }

    /**
     * Whether the sample cannot be words of this code, if at most this share of their signs is wrong. A search that
     * fails flips many bits too, so this judges by the median word, and only where the search would seldom fail.
     */
    public boolean isForeign(double crossover) {
        int median = Arrays.stream(flips).sorted().toArray()[(flips.length - 1) / 2];
        double scale = Bisection.solve(s -> -wrongSigns(all, s), -crossover * all.length, 0, 100);
        return areTooMany((double) median * flips.length, crossover, (long) n * flips.length)
                && meanDistance() >= LIKE_RANDOM
                && wrongSigns(basis, scale) <= WITHIN_REACH * flips.length;
    }

    /** The expected number of wrong signs, if this scale makes the magnitudes those of LLRs. */
    private static double wrongSigns(double[] magnitudes, double scale) {
        return Arrays.stream(magnitudes).map(y -> 1 / (1 + Math.exp(scale * y))).sum();
    }

    /** Whether this reading of some words fits far better than another. */
    public boolean isFarBetterThan(Fit other) {
        return meanDistance() < LIKE_RANDOM * other.meanDistance()
                && WordSample.isAhead(IntStream.range(0, distance.length)
                        .mapToDouble(w -> other.distance[w] - distance[w])
                        .toArray())
                && distance.length >= 10;
    }
}
