package org.perm2vec.internal.plot;

import java.util.List;
import java.util.stream.Stream;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.Interval;

/** Error rates against Eb/N0, with their 95% intervals. */
public final class ErrorRatePlot {
    private static final Figure.Axis EBN0 = new Figure.Axis("Eb/N0 (dB)", false);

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
        Stream<Figure.Series> series = curves.stream().map(curve -> series(curve.label(), curve, metric));
        return new Figure(title, EBN0, new Figure.Axis(metric.name(), true), series.toList());
    }

    /** One curve's FER and BER. */
    public static Figure both(String title, Curve curve) {
        List<Figure.Series> series = List.of(series("FER", curve, Metric.FER), series("BER", curve, Metric.BER));
        return new Figure(title, EBN0, new Figure.Axis("error rate", true), series);
    }

    private static Figure.Series series(String label, Curve curve, Metric metric) {
        Stream<Figure.Mark> marks = curve.samples().stream().map(sample -> {
            Interval rate = metric.of(sample);
            return new Figure.Mark(sample.ebn0Db(), rate.value(), rate.low(), rate.high());
        });
        return new Figure.Series(label, marks.toList());
    }
}
