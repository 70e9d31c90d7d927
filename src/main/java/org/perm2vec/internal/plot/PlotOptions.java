package org.perm2vec.internal.plot;

import static org.perm2vec.internal.option.Option.declare;
import static org.perm2vec.internal.option.Values.INT;
import static org.perm2vec.internal.option.Values.REAL;
import static org.perm2vec.internal.option.Values.SWITCH;
import static org.perm2vec.internal.option.Values.TEXT;
import static org.perm2vec.internal.option.Values.oneOf;

import java.util.List;
import org.perm2vec.internal.option.Option;

/** The options of a {@link ResultsFigure}, which the command and Python's plot share. */
public final class PlotOptions {
    static final Option<String> METRIC = declare("metric=RATE", oneOf(ErrorRatePlot.Metric.values()), null)
            .help(
                    "The rate to draw: ber or fer. AFF3CT's BER counts only the information bits. Default: ber if every curve has one");
    static final Option<Boolean> BOUNDS = declare("bounds", SWITCH, false)
            .help(
                    "Add each curve's lower bound on the FER of maximum likelihood, and the upper limits of points without errors");
    static final Option<Boolean> UNCODED = declare("uncoded", SWITCH, false).help("Add the error rate without a code");
    static final Option<Boolean> NORMAL = declare("normal-approximation", SWITCH, false)
            .help("Add the normal approximation of the least FER for the code's size");
    static final Option<List<Integer>> SIZE = declare("size=N", INT.list(), List.of())
            .help(
                    "The code's length and dimension as N,K. --uncoded and --normal-approximation need them if the files do not give them");
    static final Option<String> TITLE = declare("title=TEXT", TEXT, null)
            .help("The title. Default: what the legend leaves out, since all curves share it");
    static final Option<List<String>> LABEL = declare("label=TEXT", TEXT.list(), List.of())
            .help("A curve's name in the legend. Repeat it for each file, in their order");
    static final Option<String> XLABEL = declare("xlabel=TEXT", TEXT, null).help("The title of the Eb/N0 axis");
    static final Option<String> YLABEL = declare("ylabel=TEXT", TEXT, null).help("The title of the other axis");
    static final Option<List<Double>> XLIM =
            declare("xlim=DB", REAL.between(-100, 100).list(), List.of()).help("The limits of Eb/N0, as in 1,5");
    static final Option<List<Double>> YLIM = declare(
                    "ylim=RATE", REAL.between(1e-100, 10).list(), List.of())
            .help("The limits of the error rate, as in 1e-5,1");
    static final Option<Double> WIDTH = declare("width=CM", REAL.between(4, 60), Figure.Page.COLUMN.width())
            .help("The width in centimetres, which is usually that of one of a paper's two columns");
    static final Option<Double> HEIGHT = declare("height=CM", REAL.between(3, 60), null)
            .help("The height in centimetres. Default: what suits the width and the legend");
    static final Option<String> LEGEND = declare("legend=CORNER", oneOf(Figure.Corner.values()), null)
            .help("The corner of the legend: {}. Default: a corner that is free");

    public static final List<Option<?>> ALL = List.of(
            METRIC, BOUNDS, UNCODED, NORMAL, SIZE, TITLE, LABEL, XLABEL, YLABEL, XLIM, YLIM, WIDTH, HEIGHT, LEGEND);

    private PlotOptions() {}
}
