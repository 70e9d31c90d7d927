package org.perm2vec.internal.reproduce;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.FourCycles;
import org.perm2vec.internal.option.MatrixForm;
import org.perm2vec.internal.plot.ErrorRatePlot;
import org.perm2vec.internal.plot.Figure;
import org.perm2vec.internal.simulate.Curve;

/** The paper's figures that need no training. */
final class BundledStudies {
    private static final int LAST_DB = 6;

    private BundledStudies() {}

    /**
     * Draws a code's BER curves, and judges the gaps between them. The last two arguments, in decibels, are the paper's
     * gain over random WBP and its gap to maximum likelihood.
     */
    static void curves(Experiments experiments, Report report, String name, double overWeighted, double toOptimum)
            throws IOException {
        Code code = Codes.named(name);
        Curve random = experiments.curve("random+BP", code, "bp", "random", 1, 11);
        Curve weighted = experiments.curve("random+WBP", code, "wbp", "random", 1, 11);
        Curve gps = experiments.curve("GPS+BP", code, "bp", "gps", 1, LAST_DB);
        Curve gpsWeighted = experiments.curve("GPS+WBP", code, "wbp", "gps", 1, LAST_DB);
        Curve optimum = experiments.curve("ML (OSD, order 3)", code, "osd:3", "none", 1, LAST_DB);
        List<Curve> curves = List.of(random, weighted, gps, gpsWeighted, optimum);
        experiments.draw(report, "ber " + name, ErrorRatePlot.of(name + ", top 1", curves, ErrorRatePlot.Metric.BER));
        String gain = name + ": largest gain of GPS+BP over ";
        report.claimUpTo(gain + random.label(), 2.75, largestGap(random, gps), range(random, gps));
        report.claimUpTo(gain + weighted.label(), overWeighted, largestGap(weighted, gps), range(weighted, gps));
        report.claim(name + ": largest gap from GPS+BP to ML", toOptimum, toOptimum, largestGap(gps, optimum));
    }

    private static String range(Curve worse, Curve better) {
        double highest = Math.min(worse.berAt(0), better.berAt(0));
        double lowest = Math.max(
                worse.berAt(worse.samples().size() - 1),
                better.berAt(better.samples().size() - 1));
        double lastDb = better.samples().getLast().ebn0Db();
        return Text.format("over BER %.0e to %.0e, with GPS at 1 to %.0f dB", highest, lowest, lastDb);
    }

    /** The largest horizontal distance, at the error rates that either curve has measured. */
    private static double largestGap(Curve worse, Curve better) {
        DoubleStream gaps =
                DoubleStream.concat(lead(better, worse), lead(worse, better).map(gap -> -gap));
        return gaps.filter(Double::isFinite).max().orElse(Double.NaN);
    }

    private static DoubleStream lead(Curve one, Curve other) {
        return one.samples().stream()
                .mapToDouble(sample -> other.ebn0At(sample.ber().value()) - sample.ebn0Db());
    }

    static void top(Experiments experiments, Report report) throws IOException {
        Code code = Codes.named("bch:63,45");
        List<Curve> curves = new ArrayList<>();
        for (int top : new int[] {1, 5, 10}) {
            curves.add(experiments.curve("GPS+BP, top " + top, code, "bp", "gps", top, LAST_DB));
        }
        // Adaptive selection returns what BP on all permutations returns, sooner.
        curves.add(experiments.curve("BP on all permutations", code, "bp", "adaptive", 1, LAST_DB));
        experiments.draw(report, "top " + code.name(), ErrorRatePlot.of(code.name(), curves, ErrorRatePlot.Metric.BER));
        List<String> steps = List.of("top 1 to top 5", "top 5 to top 10", "top 10 to all permutations");
        double[] claimed = {0.4, 0.2, 0.4};
        for (int i = 0; i < claimed.length; i++) {
            double gain = curves.get(i).ebn0At(1e-4) - curves.get(i + 1).ebn0At(1e-4);
            report.claim(code.name() + ": gain from " + steps.get(i) + ", at BER 1e-4", claimed[i], claimed[i], gain);
        }
    }

    static void cycles(Experiments experiments, Report report) throws IOException {
        List<Figure.Series> series = new ArrayList<>();
        report.heading("4-cycles");
        report.line("""
            This table counts the 4-cycles in two parity-check matrices of each code. A 4-cycle is a pair of rows that
            share a pair of columns, and such short cycles mislead BP. The cycle-reduced matrix comes from adding rows
            of the systematic one to each other. Each total is followed by the most cycles that pass through one
            column.
            """);
        report.line(
                "| code | systematic | most through a column | cycle-reduced | most through a column |\n|---|---|---|---|---|");
        for (String name : List.of("bch:63,36", "bch:63,45", "bch:127,64")) {
            FourCycles systematic = FourCycles.of(Codes.named(name).h());
            FourCycles reduced =
                    FourCycles.of(Codes.named(name, MatrixForm.CYCLE_REDUCED).h());
            report.line("| " + name + " | " + systematic.total() + " | " + systematic.most() + " | " + reduced.total()
                    + " | " + reduced.most() + " |");
            series.add(perColumn(name + " systematic", systematic, systematic.most()));
            series.add(perColumn(name + " cycle-reduced", reduced, systematic.most()));
        }
        Figure.Axis x = new Figure.Axis("position / n", false);
        Figure.Axis y = new Figure.Axis("share of the systematic matrix's largest count", false);
        experiments.draw(report, "four cycles", new Figure("4-cycles through each variable node", x, y, series));
    }

    private static Figure.Series perColumn(String label, FourCycles cycles, long scale) {
        long[] counts = cycles.perColumn();
        return new Figure.Series(
                label,
                IntStream.range(0, counts.length)
                        .mapToObj(v -> new Figure.Mark((double) v / counts.length, (double) counts[v] / scale))
                        .toList());
    }
}
