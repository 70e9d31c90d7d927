package org.perm2vec.internal.reproduce;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.io.Format;
import org.perm2vec.internal.simulate.Interval;

/** What a reproduction found, as Markdown and as JSON. */
public final class Report {
    /** The paper reads its gaps off plots, and ours rest on sampled curves. */
    private static final double TOLERANCE_DB = 0.25;

    private final StringBuilder tables = new StringBuilder();
    private final StringBuilder claims = new StringBuilder();
    private final StringBuilder figures = new StringBuilder();
    private final ObjectNode json = new Format("perm2vec-reproduction", 1).object();
    private final ArrayNode cellList = json.putArray("table");
    private final ArrayNode claimList = json.putArray("claims");

    /** {@code method} is the opening paragraph. */
    public Report(String method) {
        line("# The paper, measured again\n\n" + method);
    }

    /** -log10 of a rate, with its interval. */
    static String minusLog(Interval rate) {
        return minusLog(rate.value()) + " [" + minusLog(rate.high()) + ", " + minusLog(rate.low()) + "]";
    }

    private static String minusLog(double rate) {
        return rate == 0 ? "inf" : Text.format("%.2f", -Math.log10(rate));
    }

    void heading(String text) {
        line("\n## " + text + "\n");
    }

    void figure(String name, String file) {
        figures.append("\n![").append(name).append("](").append(file).append(")\n");
    }

    ObjectNode embedding() {
        return json.withArrayProperty("embeddings").addObject();
    }

    void line(String text) {
        tables.append(text).append('\n');
    }

    ObjectNode cell() {
        return cellList.addObject();
    }

    /** A claim that some gap lies between {@code low} and {@code high} decibels. */
    void claim(String text, double low, double high, double measured) {
        judge(text, low == high ? "" + low : low + " to " + high, low, high, measured, "");
    }

    /** A claim that a gain is "up to" {@code most} decibels, which is then its largest value. {@code range} says where we looked. */
    void claimUpTo(String text, double most, double measured, String range) {
        String remark = measured > most + TOLERANCE_DB ? "our gain is larger, " + range : range;
        judge(text, "\"up to " + most + " dB\"", most, most, measured, remark);
    }

    private void judge(String text, String quoted, double low, double high, double measured, String remark) {
        boolean within = measured >= low - TOLERANCE_DB && measured <= high + TOLERANCE_DB;
        String verdict = Double.isNaN(measured)
                ? "not measured: the curves do not overlap"
                : within ? "confirmed" : "not confirmed";
        claims.append(Text.format("| %s | %s | %.2f | %s | %s |\n", text, quoted, measured, verdict, remark));
        ObjectNode node = claimList.addObject().put("claim", text).put("verdict", verdict);
        node.put("paper_low_db", low).put("paper_high_db", high).put("remark", remark);
        if (!Double.isNaN(measured)) {
            node.put("measured_db", measured);
        }
    }

    public String markdown() {
        return tables
                + (claims.isEmpty()
                        ? ""
                        : "\n## The paper's claims\n\nA claim is confirmed if the measured gap is within "
                                + TOLERANCE_DB
                                + " dB of the paper's.\n\n| claim | paper (dB) | measured (dB) | verdict | remark |\n|---|---|---|---|---|\n"
                                + claims)
                + (figures.isEmpty() ? "" : "\n## Figures\n" + figures);
    }

    public JsonNode json() {
        return json;
    }
}
