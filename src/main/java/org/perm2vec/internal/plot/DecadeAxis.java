package org.perm2vec.internal.plot;

import java.text.NumberFormat;
import java.util.Locale;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTickUnit;

/** A logarithmic axis over whole decades, with a label at each. */
final class DecadeAxis extends LogAxis {
    DecadeAxis(String label, double least, double most) {
        super(label);
        double low = Math.floor(Math.log10(least));
        double high = Math.max(low + 1, Math.ceil(Math.log10(most)));
        setSmallestValue(Double.MIN_NORMAL);
        setRange(Math.pow(10, low) * 0.999, Math.pow(10, high) * 1.001);
        setTickUnit(new NumberTickUnit(Math.ceil((high - low) / 14), NumberFormat.getIntegerInstance(Locale.ROOT), 9));
        setMinorTickMarksVisible(true);
    }
}
