package org.perm2vec.internal.plot;

import java.awt.Graphics2D;
import java.awt.font.TextAttribute;
import java.awt.geom.Rectangle2D;
import java.text.AttributedString;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.LogTick;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.TickType;
import org.jfree.chart.axis.ValueTick;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** A logarithmic axis with labels at powers of ten, and minor ticks at 2 to 9 times those. */
final class DecadeAxis extends LogAxis {
    private final transient Scale scale;

    DecadeAxis(String label, Scale scale) {
        super(label);
        this.scale = scale;
        setSmallestValue(Double.MIN_NORMAL);
        // A tick on the very limit could be lost to rounding.
        setRange(scale.low() * 0.9999, scale.high() * 1.0001);
        setMinorTickMarksVisible(true);
    }

    @Override
    public List<ValueTick> refreshTicks(Graphics2D canvas, AxisState state, Rectangle2D area, RectangleEdge edge) {
        TextAnchor anchor = RectangleEdge.isTopOrBottom(edge) ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
        List<ValueTick> ticks = new ArrayList<>();
        scale.decades().forEach(exponent -> {
            for (int digit = 1; digit <= 9; digit++) {
                double value = digit * Math.pow(10, exponent);
                boolean labelled =
                        digit == 1 ? exponent % scale.step() == 0 : scale.isNarrow() && (digit == 2 || digit == 5);
                if (scale.shows(value)) {
                    ticks.add(
                            labelled
                                    ? new LogTick(TickType.MAJOR, value, label(digit, exponent), anchor)
                                    : new NumberTick(TickType.MINOR, value, "", anchor, anchor, 0));
                }
            }
        });
        return ticks;
    }

    private AttributedString label(int digit, int exponent) {
        String base = digit == 1 ? "10" : digit + "×10";
        String text = base + Integer.toString(exponent).replace('-', '−');
        AttributedString label = new AttributedString(text, getTickLabelFont().getAttributes());
        label.addAttribute(TextAttribute.SUPERSCRIPT, TextAttribute.SUPERSCRIPT_SUPER, base.length(), text.length());
        return label;
    }
}
