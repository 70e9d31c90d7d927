package org.perm2vec.internal.plot;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.channel.Limits;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.Interval;

/** Curves from theory, over the range of the measured ones and not far below them. */
record ReferenceCurves(List<Curve> measured, ErrorRatePlot.Metric metric) {
    private static final int POINTS = 60;

    /** The curves that the options ask for: one of each kind for every size and channel among the curves. */
    List<Curve> chosen(Choices choices) {
        List<Integer> size = choices.get(PlotOptions.SIZE);
        boolean withUncoded = choices.get(PlotOptions.UNCODED);
        boolean normal = choices.get(PlotOptions.NORMAL);
        require(
                size.isEmpty() || (size.size() == 2 && size.getLast() >= 1 && size.getLast() <= size.getFirst()),
                PlotOptions.SIZE + " takes N,K, as in 128,64");
        require(
                size.isEmpty() || withUncoded || normal,
                PlotOptions.SIZE + " has no effect without " + PlotOptions.UNCODED + " or " + PlotOptions.NORMAL);
        require(
                !normal || metric == ErrorRatePlot.Metric.FER,
                "the normal approximation is a FER; use " + PlotOptions.METRIC.with("fer"));
        List<String> channels = measured.stream()
                .map(curve -> curve.link().channel().isEmpty()
                        ? EbN0Grid.DEFAULT
                        : curve.link().channel())
                .distinct()
                .toList();
        require(
                !normal || channels.contains(EbN0Grid.DEFAULT),
                "the normal approximation is that of the awgn channel, and the curves are for "
                        + String.join(" and ", channels));
        List<List<Integer>> sizes = !size.isEmpty()
                ? List.of(size)
                : measured.stream()
                        .map(Curve::link)
                        .filter(link -> link.k() > 0 && link.k() <= link.n())
                        .map(link -> List.of(link.n(), link.k()))
                        .distinct()
                        .toList();
        require(
                !sizes.isEmpty() || !(normal || (withUncoded && metric == ErrorRatePlot.Metric.FER)),
                "the files do not give the code's size; add " + PlotOptions.SIZE + " N,K");
        List<Curve> curves = new ArrayList<>();
        if (withUncoded) {
            List<Integer> bits = metric == ErrorRatePlot.Metric.BER
                    ? List.of(1)
                    : sizes.stream().map(List::getLast).distinct().toList();
            channels.forEach(channel -> bits.forEach(k -> curves.add(uncoded(channel, k))));
        }
        if (normal) {
            sizes.forEach(one -> curves.add(normalApproximation(one.getFirst(), one.getLast())));
        }
        return curves;
    }

    /** The BER of single bits, or the FER of k of them. */
    private Curve uncoded(String channel, int k) {
        int bits = metric == ErrorRatePlot.Metric.BER ? 1 : k;
        return curve(
                "uncoded" + (bits > 1 ? ", " + k + " bits" : "")
                        + (channel.equals(EbN0Grid.DEFAULT) ? "" : ", " + channel),
                db -> Limits.uncoded(channel, db, bits));
    }

    private Curve normalApproximation(int n, int k) {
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
            Interval computed = Interval.withoutLimits(rate.applyAsDouble(db));
            if (computed.value() >= floor || samples.size() < 2) {
                samples.add(new Curve.Sample(db, computed, computed));
            }
        }
        return new Curve(label, samples);
    }
}
