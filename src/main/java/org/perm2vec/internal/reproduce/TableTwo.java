package org.perm2vec.internal.reproduce;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.decode.Recipe;
import org.perm2vec.internal.decode.Selection;
import org.perm2vec.internal.simulate.Interval;

/** The paper's Table II beside ours, and the compact ranker against its GPS columns. */
final class TableTwo {
    private TableTwo() {}

    static void run(Laboratory lab, Report report, List<Selection> selections) throws IOException {
        report.line("Each cell: -log10(BER) [95% interval], then the paper's value in parentheses. " + Paper.SWAP_NOTE);
        for (Selection selection : selections) {
            for (String decoder : List.of("bp", "wbp")) {
                report.line("\n| " + Names.of(selection) + "+" + decoder
                        + " | top | 2 dB | 4 dB | 6 dB |\n|---|---|---|---|---|");
                for (String name : Paper.CODES) {
                    for (int top : new int[] {1, 5}) {
                        row(lab, report, name, decoder, selection, top);
                    }
                }
            }
        }
    }

    private static void row(Laboratory lab, Report report, String name, String decoder, Selection selection, int top)
            throws IOException {
        ToDoubleFunction<Double> paper =
                db -> Paper.value(name, selection != Selection.RANDOM, decoder.equals("wbp"), top, db);
        if (paper.applyAsDouble(Paper.EBN0.getFirst()) == 0) {
            return;
        }
        Recipe recipe = Laboratory.recipe(Codes.named(name), decoder, selection, top);
        StringBuilder line = new StringBuilder("| (" + name.substring("bch:".length()) + ") | " + top + " |");
        for (double db : Paper.EBN0) {
            Interval ber = lab.point(recipe, db).ber();
            line.append(String.format(
                    Locale.ROOT,
                    " %s [%s, %s] (%.2f) |",
                    minusLog(ber.value()),
                    minusLog(ber.high()),
                    minusLog(ber.low()),
                    paper.applyAsDouble(db)));
            report.cell()
                    .put("code", name)
                    .put("select", Names.of(selection))
                    .put("decoder", decoder)
                    .put("top", top)
                    .put("ebn0_db", db)
                    .put("ber", ber.value())
                    .put("ber_low", ber.low())
                    .put("ber_high", ber.high())
                    .put("paper_minus_log10_ber", paper.applyAsDouble(db));
        }
        report.line(line.toString());
    }

    private static String minusLog(double rate) {
        return rate == 0 ? "inf" : String.format(Locale.ROOT, "%.2f", -Math.log10(rate));
    }
}
