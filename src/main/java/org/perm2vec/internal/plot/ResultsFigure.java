package org.perm2vec.internal.plot;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.CurveFiles.StoredCurve;

/**
 * Results in one figure, as {@link PlotOptions} choose it.
 *
 * @param whole the same figure with nothing left out of its labels
 * @param curves how many there are, with those from theory and without the bounds
 */
public record ResultsFigure(Figure figure, Figure whole, int curves) {
    /** Each source is the curves of one file. */
    public static ResultsFigure of(List<List<StoredCurve>> sources, Choices choices, Monitor monitor) {
        List<StoredCurve> stored = labelled(sources, choices.get(PlotOptions.LABEL));
        List<Curve> read = stored.stream().map(StoredCurve::curve).toList();
        ErrorRatePlot.Metric metric = metric(stored, choices, monitor);
        List<Joining.Joined> joined = Joining.curves(stored);
        List<Curve> theory = new ReferenceCurves(read, metric).chosen(choices);
        for (Joining.Joined curve : joined) {
            if (!choices.get(PlotOptions.BOUNDS)
                    && curve.samples().stream()
                            .anyMatch(sample -> metric.of(sample).value() == 0)) {
                monitor.note(curve.label() + " has points without errors, which are left out; "
                        + PlotOptions.BOUNDS.with(true) + " draws their upper limits");
            }
        }
        Legend whole = new Legend(joined.stream().map(Joining.Joined::label).toList(), "");
        return new ResultsFigure(
                figure(joined, Legend.of(joined), theory, metric, choices),
                figure(joined, whole, theory, metric, choices),
                joined.size() + theory.size());
    }

    private static List<StoredCurve> labelled(List<List<StoredCurve>> sources, List<String> labels) {
        if (labels.isEmpty()) {
            return sources.stream().flatMap(List::stream).toList();
        }
        require(
                labels.size() == sources.size(),
                PlotOptions.LABEL + " needs one name for each of the " + sources.size() + " results, and has "
                        + labels.size());
        sources.forEach(curves -> require(
                curves.size() == 1,
                curves.getFirst().file() + " holds " + curves.size() + " curves, which " + PlotOptions.LABEL
                        + " cannot name; change its own labels"));
        return IntStream.range(0, labels.size())
                .mapToObj(i -> sources.get(i).getFirst().labelled(labels.get(i)))
                .toList();
    }

    private static ErrorRatePlot.Metric metric(List<StoredCurve> stored, Choices choices, Monitor monitor) {
        boolean ferOnly = choices.get(PlotOptions.NORMAL)
                || stored.stream().anyMatch(one -> lacks(one, ErrorRatePlot.Metric.BER));
        ErrorRatePlot.Metric metric =
                choices.get(PlotOptions.METRIC.byDefault(ferOnly ? "fer" : "ber"), ErrorRatePlot.Metric.class);
        stored.forEach(one -> require(
                !lacks(one, metric), one.file() + " has no " + metric + "; try the other " + PlotOptions.METRIC));
        if (metric == ErrorRatePlot.Metric.BER
                && stored.stream().map(StoredCurve::trace).distinct().count() > 1) {
            monitor.note(
                    "warning: the BER of a trace is over the information bits, and that of a .json or .csv result over all bits;"
                            + " to compare them, write the result as .txt, or use " + PlotOptions.METRIC.with("fer"));
        }
        return metric;
    }

    private static boolean lacks(StoredCurve stored, ErrorRatePlot.Metric metric) {
        return stored.curve().samples().stream()
                .allMatch(sample -> Double.isNaN(metric.of(sample).value()));
    }

    private static Figure figure(
            List<Joining.Joined> joined,
            Legend legend,
            List<Curve> theory,
            ErrorRatePlot.Metric metric,
            Choices choices) {
        List<Figure.Series> series = new ArrayList<>();
        for (int i = 0; i < joined.size(); i++) {
            Curve curve = new Curve(legend.labels().get(i), joined.get(i).samples());
            series.add(ErrorRatePlot.series(curve.label(), Figure.Purpose.MEASURED, curve, metric::of));
            if (choices.get(PlotOptions.BOUNDS)) {
                series.addAll(ErrorRatePlot.bounds(curve.label(), curve, metric));
            }
        }
        theory.forEach(
                curve -> series.add(ErrorRatePlot.series(curve.label(), Figure.Purpose.THEORY, curve, metric::of)));
        Figure.Page page = new Figure.Page(
                choices.get(PlotOptions.WIDTH),
                choices.find(PlotOptions.HEIGHT).orElse(Double.NaN),
                choices.has(PlotOptions.LEGEND) ? choices.get(PlotOptions.LEGEND, Figure.Corner.class) : null);
        return new Figure(
                choices.find(PlotOptions.TITLE).orElse(legend.shared()),
                axis(
                        choices.find(PlotOptions.XLABEL).orElse(ErrorRatePlot.EBN0.label()),
                        false,
                        PlotOptions.XLIM,
                        choices),
                axis(choices.find(PlotOptions.YLABEL).orElse(metric.name()), true, PlotOptions.YLIM, choices),
                series,
                page);
    }

    private static Figure.Axis axis(String label, boolean logarithmic, Option<List<Double>> option, Choices choices) {
        List<Double> limits = choices.get(option);
        require(
                !choices.has(option) || (limits.size() == 2 && limits.getFirst() < limits.getLast()),
                option + " takes two limits, the lower first, and not " + limits);
        return limits.isEmpty()
                ? new Figure.Axis(label, logarithmic)
                : new Figure.Axis(label, logarithmic, limits.getFirst(), limits.getLast());
    }
}
