package org.perm2vec.internal.simulate;

import java.util.List;

/** Error rates against Eb/N0, as a plot needs them. A rate that the source lacks is NaN. */
public record Curve(String label, List<Sample> samples, Link link) {
    /** The code's size and the channel, as far as the source gives them: 0 or "" if it does not. */
    public record Link(int n, int k, String channel) {}

    public Curve(String label, List<Sample> samples) {
        this(label, samples, new Link(0, 0, ""));
    }
    /** Ends the label of a curve whose simulation was interrupted. */
    public static final String PARTIAL = " (partial)";

    /** One Eb/N0; for {@code mlBound}, see {@link Point#mlBound}. */
    public record Sample(double ebn0Db, Interval ber, Interval fer, double mlBound) {
        public Sample(double ebn0Db, Interval ber, Interval fer) {
            this(ebn0Db, ber, fer, Double.NaN);
        }
    }

    public double berAt(int sample) {
        return samples.get(sample).ber().value();
    }

    /** The Eb/N0 at which the BER falls to {@code ber}, interpolated on the log scale; NaN if it does not cross. */
    public double ebn0At(double ber) {
        for (int i = 1; i < samples.size(); i++) {
            if (berAt(i - 1) >= ber && berAt(i) < ber && berAt(i) > 0) {
                double share = Math.log(berAt(i - 1) / ber) / Math.log(berAt(i - 1) / berAt(i));
                double before = samples.get(i - 1).ebn0Db();
                return before + share * (samples.get(i).ebn0Db() - before);
            }
        }
        return Double.NaN;
    }
}
