package org.perm2vec.internal.simulate;

import java.util.List;

/** Error rates against Eb/N0, as a plot needs them. A rate that the source lacks is NaN. */
public record Curve(String label, List<Sample> samples) {
    /** One Eb/N0. */
    public record Sample(double ebn0Db, Interval ber, Interval fer) {}

    public static Curve of(String label, List<Point> points) {
        return new Curve(
                label,
                points.stream()
                        .map(point -> new Sample(point.ebn0Db(), point.ber(), point.fer()))
                        .toList());
    }

    /** The Eb/N0 at which the BER falls to {@code ber}, interpolated on the log scale; NaN if it does not cross. */
    public double ebn0At(double ber) {
        for (int i = 1; i < samples.size(); i++) {
            Sample before = samples.get(i - 1);
            Sample after = samples.get(i);
            if (before.ber().value() >= ber
                    && after.ber().value() < ber
                    && after.ber().value() > 0) {
                double share = Math.log(before.ber().value() / ber)
                        / Math.log(before.ber().value() / after.ber().value());
                return before.ebn0Db() + share * (after.ebn0Db() - before.ebn0Db());
            }
        }
        return Double.NaN;
    }
}
