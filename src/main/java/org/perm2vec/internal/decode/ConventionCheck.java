package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Convention;

/** Finds out whether a sample of the user's words lies nearer to the code in another convention. */
public final class ConventionCheck {
    /** A rival convention that is not ahead after this many words is dropped. */
    private static final int TRIAL_WORDS = 4;

    /** A rival must lower the total discrepancy by this much, and to this share of the user's. */
    private static final double LEAST_EVIDENCE = 12;

    private static final double MOST_SHARE = 0.75;

    private final WordSample sample;

    /** Takes the user's soft values, [count, length]. */
    public ConventionCheck(Code code, float[] values, int count) {
        sample = new WordSample(code, values, count, code.motherLength() <= 128 ? 2 : 1);
    }

    /** The options that fit far better, if any do. {@code otherSign} is the option that negates the values. */
    public Optional<String> betterOptions(List<Convention.Rival> rivals, String otherSign) {
        Code code = sample.code;
        int[] sent = code.layout().sent();
        double[] own = IntStream.range(0, sample.count)
                .mapToDouble(w -> discrepancy(w, sent, 1))
                .toArray();
        double total = Arrays.stream(own).sum();
        double least = Math.min(MOST_SHARE * total, total - LEAST_EVIDENCE);
        String best = null;
        // If the word of all ones is a codeword, the sign cannot show.
        BitVector ones = new BitVector(code.motherLength());
        Arrays.stream(code.layout().columns()).forEach(ones::flip);
        boolean signShows = code.puncturedParity() == 0 && !code.syndromes().isCodeword(ones);
        for (int sign = 1; sign >= (signShows ? -1 : 1) && least > 0; sign -= 2) {
            for (Convention.Rival rival : sign > 0
                    ? rivals
                    : Stream.concat(
                                    Stream.of(new Convention.Rival("", sent)),
                                    rivals.stream().limit(1))
                            .toList()) {
                double discrepancy = rivalDiscrepancy(own, rival.sent(), sign);
                if (discrepancy < least) {
                    least = discrepancy;
                    best = (rival.options() + (sign < 0 ? " " + otherSign : "")).strip();
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /**
     * A rival's total discrepancy, or infinity unless it is ahead of the user's convention by three standard errors.
     */
    private double rivalDiscrepancy(double[] own, int[] sent, int sign) {
        double total = 0;
        double gain = 0;
        double[] gains = new double[sample.count];
        for (int w = 0; w < sample.count; w++) {
            double discrepancy = discrepancy(w, sent, sign);
            total += discrepancy;
            gains[w] = own[w] - discrepancy;
            gain += gains[w];
            if (w + 1 >= TRIAL_WORDS && gain < 0) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return WordSample.isAhead(gains) ? total : Double.POSITIVE_INFINITY;
    }

    private double discrepancy(int word, int[] sent, int sign) {
        return sample.discrepancy(sample.llr(word, sent, () -> sign));
    }
}
