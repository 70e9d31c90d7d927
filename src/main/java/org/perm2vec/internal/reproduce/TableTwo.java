package org.perm2vec.internal.reproduce;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.simulate.Interval;

/** The paper's Table II beside ours, and the compact ranker against its GPS columns. */
final class TableTwo {
    private static final String LEGEND = """
            Each cell gives our -log10(BER), its 95% confidence interval in brackets, and the paper's value in
            parentheses. A cell is **short**, and printed in bold, if the whole interval, to two decimals, lies below
            the paper's value.
            """;

    private TableTwo() {}

    static void paper(Experiments experiments, Report report) throws IOException {
        report.heading("Table II");
        report.line("These tables set our error rates beside those in Table II of the paper.");
        tables(experiments, report, List.of("random", "gps"));
    }

    static void compact(Experiments experiments, Report report) throws IOException {
        report.heading("The compact ranker against the paper's GPS");
        report.line("These tables set the `compact` model's error rates beside the paper's values for GPS.");
        tables(experiments, report, List.of("compact"));
    }

    private static void tables(Experiments experiments, Report report, List<String> selections) throws IOException {
        report.line(LEGEND);
        report.line(Paper.SWAP_NOTE);
        for (String selection : selections) {
            for (String decoder : List.of("bp", "wbp")) {
                report.line(
                        "\n| " + selection + "+" + decoder + " | top | 2 dB | 4 dB | 6 dB |\n|---|---|---|---|---|");
                for (String name : Paper.CODES) {
                    for (int top : new int[] {1, 5}) {
                        row(experiments, report, name, decoder, selection, top);
                    }
                }
            }
        }
    }

    private static void row(
            Experiments experiments, Report report, String name, String decoder, String selection, int top)
            throws IOException {
        ToDoubleFunction<Double> paper =
                db -> Paper.value(name, !selection.equals("random"), decoder.equals("wbp"), top, db);
        if (paper.applyAsDouble(Paper.EBN0.getFirst()) == 0) {
            return;
        }
        DecoderSpec spec = experiments.spec(Codes.named(name), decoder, selection, top);
        StringBuilder line = new StringBuilder("| (" + name.substring("bch:".length()) + ") | " + top + " |");
        for (double db : Paper.EBN0) {
            Interval ber = experiments.point(spec, db).ber();
            boolean isShort = isShort(ber, paper.applyAsDouble(db));
            line.append(Text.format(
                    isShort ? " **%s (%.2f)** |" : " %s (%.2f) |", Report.minusLog(ber), paper.applyAsDouble(db)));
            ObjectNode cell = report.cell().put("code", name).put("select", selection);
            cell.put("decoder", decoder).put("top", top).put("ebn0_db", db).put("short", isShort);
            ber.addTo(cell, "ber").put("paper_minus_log10_ber", paper.applyAsDouble(db));
            if (name.equals(Paper.CODES.getLast())) {
                cell.put("remark", Paper.SWAP_NOTE);
            }
        }
        report.line(line.toString());
    }

    /** The paper prints two decimals. */
    static boolean isShort(Interval ber, double paper) {
        return -Math.log10(ber.low()) < paper - 0.005;
    }
}
