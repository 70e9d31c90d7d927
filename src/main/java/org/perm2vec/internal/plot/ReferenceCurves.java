package org.perm2vec.internal.plot;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.channel.Limits;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.Interval;

/** Curves from theory, over the range of the measured ones and not far below them. */
public record ReferenceCurves(List<Curve> measured, ErrorRatePlot.Metric metric) {
    private static final int POINTS = 60;

    /** The BER of single bits, or the FER of k of them. */
    public Curve uncoded(String channel, int k) {
        int bits = metric == ErrorRatePlot.Metric.BER ? 1 : k;
        return curve(
                "uncoded" + (bits > 1 ? ", " + k + " bits" : "")
                        + (channel.equals(EbN0Grid.DEFAULT) ? "" : ", " + channel),
                db -> Limits.uncoded(channel, db, bits));
    }

    public Curve normalApproximation(int n, int k) {
        return curve("normal approximation (" + n + "," + k + ")", db -> Limits.normalApproximation(n, k, db));
    }

    private Curve curve(String label, DoubleUnaryOperator rate) {
        List<Curve.Sample> all =
                measured.stream().flatMap(curve -> curve.samples().stream()).toList();
        DoubleSummaryStatistics range =
                all.stream().mapToDouble(Curve.Sample::ebn0Db).summaryStatistics();
        double margin = range.getMax() > range.getMin() ? 0 : 1;
        double floor = all.stream()
                        .mapToDouble(sample -> metric.of(sample).value())
                        .filter(value -> value > 0)
                        .min()
                        .orElse(1e-6)
                / 10;
        List<Curve.Sample> samples = new ArrayList<>();
        for (int i = 0; i <= POINTS; i++) {
            double db = range.getMin() - margin + (range.getMax() - range.getMin() + 2 * margin) * i / POINTS;
            Interval exact = new Interval(rate.applyAsDouble(db), Double.NaN, Double.NaN);
            if (exact.value() >= floor || samples.size() < 2) {
                samples.add(new Curve.Sample(db, exact, exact));
            }
        }
        return new Curve(label, samples);
    }
}
