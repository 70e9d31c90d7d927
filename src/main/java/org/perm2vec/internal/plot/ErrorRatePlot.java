package org.perm2vec.internal.plot;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.Interval;

/** Error rates against Eb/N0, with their 95% intervals. */
public final class ErrorRatePlot {
    static final Figure.Axis EBN0 = new Figure.Axis("Eb/N0 (dB)", false);

    /** The bar of an upper limit goes down by this factor. */
    private static final double TAIL = 2.5;

    /** Which rate is drawn. */
    public enum Metric {
        BER,
        FER;

        public Interval of(Curve.Sample sample) {
            return this == BER ? sample.ber() : sample.fer();
        }
    }

    private ErrorRatePlot() {}

    public static Figure of(String title, List<Curve> curves, Metric metric) {
        Stream<Figure.Series> series =
                curves.stream().map(curve -> series(curve.label(), Figure.Purpose.MEASURED, curve, metric::of));
        return new Figure(title, EBN0, new Figure.Axis(metric.name(), true), series.toList());
    }

    /** One curve's FER and BER. */
    public static Figure both(String title, Curve curve) {
        List<Figure.Series> series = Stream.of(Metric.FER, Metric.BER)
                .map(metric -> series(metric.name(), Figure.Purpose.MEASURED, curve, metric::of))
                .toList();
        return new Figure(title, EBN0, new Figure.Axis("error rate", true), series, Figure.Page.COLUMN);
    }

    /** A curve's lower bound on the FER of maximum likelihood, and the upper limits of its points that had no error. */
    static List<Figure.Series> bounds(String label, Curve curve, Metric metric) {
        Function<Curve.Sample, Interval> limit = sample -> {
            double high = metric.of(sample).value() == 0 ? metric.of(sample).high() : Double.NaN;
            return new Interval(high, high / TAIL, high);
        };
        return List.of(
                series(
                        label + ": ML bound",
                        Figure.Purpose.LOWER_BOUND,
                        curve,
                        sample -> Interval.withoutLimits(metric == Metric.FER ? sample.mlBound() : Double.NaN)),
                series(label + ": upper limit", Figure.Purpose.UPPER_LIMIT, curve, limit));
    }

    static Figure.Series series(
            String label, Figure.Purpose purpose, Curve curve, Function<Curve.Sample, Interval> rates) {
        Stream<Figure.Mark> marks = curve.samples().stream().map(sample -> {
            Interval rate = rates.apply(sample);
            return new Figure.Mark(sample.ebn0Db(), rate.value(), rate.low(), rate.high());
        });
        return new Figure.Series(label, marks.toList(), purpose);
    }
}
