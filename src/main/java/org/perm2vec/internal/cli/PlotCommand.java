package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Values;
import org.perm2vec.internal.plot.ErrorRatePlot;
import org.perm2vec.internal.plot.Figure;
import org.perm2vec.internal.plot.Joining;
import org.perm2vec.internal.plot.ReferenceCurves;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.CurveFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "plot", description = "Draw result files, AFF3CT traces and the Kaiserslautern ML curves.")
final class PlotCommand extends Subcommand {
    private static final Option<Path> OUT = Options.OUT.help("The picture: .svg, .png, or .tex for pgfplots");
    private static final Option<String> METRIC = Option.declare(
                    "metric=RATE", Values.oneOf(ErrorRatePlot.Metric.values()), null)
            .help("ber, or fer; default ber if every curve has one. An AFF3CT trace's BER is over information bits");
    private static final Option<Boolean> UNCODED =
            Option.declare("uncoded", Values.SWITCH, false).help("Add the error rate without a code");
    private static final Option<Boolean> NORMAL = Option.declare("normal-approximation", Values.SWITCH, false)
            .help("Add the normal approximation of the least FER for the code's size");
    private static final Option<List<Integer>> SIZE = Option.declare("size=N", Values.INT.list(), List.of())
            .help("N,K for those two, if the files do not give it");
    private static final Option<String> TITLE =
            Option.declare("title=TEXT", Values.TEXT, "").help("The title");

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Results. Those of one experiment, or with one --label, form one curve.")
    List<Path> files = new ArrayList<>();

    PlotCommand() {
        super(List.of(OUT, METRIC, UNCODED, NORMAL, SIZE, TITLE));
    }

    @Override
    int run() throws IOException {
        Path out = choices.get(OUT);
        Figure.check(out);
        InputFiles.protect(out, files);
        List<CurveFiles.StoredCurve> contents = new ArrayList<>();
        for (Path file : files) {
            contents.add(CurveFiles.open(file));
        }
        List<Curve> read = contents.stream().map(CurveFiles.StoredCurve::curve).toList();
        boolean ferOnly =
                choices.get(NORMAL) || read.stream().anyMatch(curve -> lacks(curve, ErrorRatePlot.Metric.BER));
        ErrorRatePlot.Metric rate = choices.get(METRIC.byDefault(ferOnly ? "fer" : "ber"), ErrorRatePlot.Metric.class);
        List<Curve> curves = new ArrayList<>(Joining.curves(contents));
        for (int i = 0; i < files.size(); i++) {
            require(!lacks(read.get(i), rate), files.get(i) + " has no " + rate + "; try the other --metric");
        }
        if (rate == ErrorRatePlot.Metric.BER
                && contents.stream()
                                .map(CurveFiles.StoredCurve::trace)
                                .distinct()
                                .count()
                        > 1) {
            terminal()
                    .note(
                            "warning: the BER of a trace is over the information bits, and that of a .json or .csv result over all bits;"
                                    + " to compare them, write the result as .txt, or use --metric fer");
        }
        curves.addAll(references(read, rate));
        ErrorRatePlot.of(choices.get(TITLE), curves, rate).write(out);
        say("wrote %s", out);
        emit(() -> Json.object().put("plot", out.toString()).put("curves", curves.size()));
        return 0;
    }

    private static boolean lacks(Curve curve, ErrorRatePlot.Metric rate) {
        return curve.samples().stream()
                .anyMatch(sample -> Double.isNaN(rate.of(sample).value()));
    }

    /** One of each kind for every size and channel among the curves. */
    private List<Curve> references(List<Curve> read, ErrorRatePlot.Metric rate) {
        List<Integer> size = choices.get(SIZE);
        boolean uncoded = choices.get(UNCODED);
        boolean normal = choices.get(NORMAL);
        require(
                size.isEmpty() || (size.size() == 2 && size.getLast() >= 1 && size.getLast() <= size.getFirst()),
                "--size takes N,K, as in 128,64");
        require(
                size.isEmpty() || uncoded || normal,
                "--size has no effect without --uncoded or --normal-approximation");
        require(!normal || rate == ErrorRatePlot.Metric.FER, "the normal approximation is a FER; use --metric fer");
        List<String> channels = read.stream()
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
                : read.stream()
                        .map(Curve::link)
                        .filter(link -> link.k() > 0 && link.k() <= link.n())
                        .map(link -> List.of(link.n(), link.k()))
                        .distinct()
                        .toList();
        require(
                !sizes.isEmpty() || !(normal || (uncoded && rate == ErrorRatePlot.Metric.FER)),
                "the files do not give the code's size; add --size N,K");
        ReferenceCurves theory = new ReferenceCurves(read, rate);
        List<Curve> curves = new ArrayList<>();
        if (uncoded) {
            List<Integer> bits = rate == ErrorRatePlot.Metric.BER
                    ? List.of(1)
                    : sizes.stream().map(List::getLast).distinct().toList();
            channels.forEach(channel -> bits.forEach(k -> curves.add(theory.uncoded(channel, k))));
        }
        if (normal) {
            sizes.forEach(one -> curves.add(theory.normalApproximation(one.getFirst(), one.getLast())));
        }
        return curves;
    }
}
