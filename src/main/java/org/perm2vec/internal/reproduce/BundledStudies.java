package org.perm2vec.internal.reproduce;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.FourCycles;
import org.perm2vec.internal.code.MatrixForm;
import org.perm2vec.internal.decode.Selection;
import org.perm2vec.internal.plot.ErrorRatePlot;
import org.perm2vec.internal.plot.Figure;
import org.perm2vec.internal.simulate.Curve;

/** The paper's figures that need no training. */
final class BundledStudies {
    private static final double FLOOR = 1e-5;
    private static final int LAST_DB = 6;

    private BundledStudies() {}

    /** The last two arguments are the paper's gain over random WBP and its gap to maximum likelihood. */
    static void curves(Laboratory lab, Report report, String name, double overWeighted, double toOptimum)
            throws IOException {
        Code code = Codes.named(name);
        Curve random = lab.curve("random+BP", Laboratory.recipe(code, "bp", Selection.RANDOM, 1), 1, 11, FLOOR);
        Curve weighted = lab.curve("random+WBP", Laboratory.recipe(code, "wbp", Selection.RANDOM, 1), 1, 11, FLOOR);
        Curve gps = lab.curve("GPS+BP", Laboratory.recipe(code, "bp", Selection.GPS, 1), 1, LAST_DB, FLOOR);
        Curve gpsWeighted = lab.curve("GPS+WBP", Laboratory.recipe(code, "wbp", Selection.GPS, 1), 1, LAST_DB, FLOOR);
        Curve optimum =
                lab.curve("ML (OSD, order 3)", Laboratory.recipe(code, "osd:3", Selection.NONE, 1), 1, LAST_DB, FLOOR);
        lab.draw(
                "ber " + name,
                ErrorRatePlot.of(
                        name + ", top 1",
                        List.of(random, weighted, gps, gpsWeighted, optimum),
                        ErrorRatePlot.Metric.BER));
        report.claim(
                name + ": largest gain of GPS+BP over random+BP",
                2.75,
                Double.POSITIVE_INFINITY,
                largestGap(random, gps));
        report.claim(
                name + ": largest gain of GPS+BP over random+WBP",
                overWeighted,
                Double.POSITIVE_INFINITY,
                largestGap(weighted, gps));
        report.claim(name + ": largest gap from GPS+BP to ML", toOptimum, toOptimum, largestGap(gps, optimum));
    }

    /** The largest horizontal distance, at the error rates that either curve has measured. */
    private static double largestGap(Curve worse, Curve better) {
        return DoubleStream.concat(
                        better.samples().stream()
                                .mapToDouble(sample -> worse.ebn0At(sample.ber().value()) - sample.ebn0Db()),
                        worse.samples().stream()
                                .mapToDouble(sample -> sample.ebn0Db()
                                        - better.ebn0At(sample.ber().value())))
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }

    static void top(Laboratory lab, Report report) throws IOException {
        Code code = Codes.named("bch:63,45");
        List<Curve> curves = new ArrayList<>();
        for (int top : new int[] {1, 5, 10}) {
            curves.add(lab.curve(
                    "GPS+BP, top " + top, Laboratory.recipe(code, "bp", Selection.GPS, top), 1, LAST_DB, FLOOR));
        }
        // Adaptive selection returns what BP on all permutations returns, sooner.
        curves.add(lab.curve(
                "BP on all permutations", Laboratory.recipe(code, "bp", Selection.ADAPTIVE, 1), 1, LAST_DB, FLOOR));
        lab.draw("top " + code.name(), ErrorRatePlot.of(code.name(), curves, ErrorRatePlot.Metric.BER));
        List<String> steps = List.of("top 1 to top 5", "top 5 to top 10", "top 10 to all permutations");
        double[] claimed = {0.4, 0.2, 0.4};
        for (int i = 0; i < claimed.length; i++) {
            report.claim(
                    code.name() + ": gain from " + steps.get(i) + ", at BER 1e-4",
                    claimed[i],
                    claimed[i],
                    curves.get(i).ebn0At(1e-4) - curves.get(i + 1).ebn0At(1e-4));
        }
    }

    static void cycles(Laboratory lab, Report report) throws IOException {
        List<Figure.Series> series = new ArrayList<>();
        report.line(
                "\n| 4-cycles | systematic | most through a column | cycle-reduced | most through a column |\n|---|---|---|---|---|");
        for (String name : List.of("bch:63,36", "bch:63,45", "bch:127,64")) {
            FourCycles systematic = FourCycles.of(Codes.named(name).h());
            FourCycles reduced =
                    FourCycles.of(Codes.named(name, MatrixForm.CYCLE_REDUCED).h());
            report.line("| " + name + " | " + systematic.total() + " | " + systematic.most() + " | " + reduced.total()
                    + " | " + reduced.most() + " |");
            series.add(perColumn(name + " systematic", systematic, systematic.most()));
            series.add(perColumn(name + " cycle-reduced", reduced, systematic.most()));
        }
        lab.draw(
                "four cycles",
                new Figure(
                        "4-cycles through each variable node",
                        new Figure.Axis("position / n", false),
                        new Figure.Axis("share of the systematic matrix's largest count", false),
                        series));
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
