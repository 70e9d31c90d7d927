package org.perm2vec.internal.reproduce;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import org.perm2vec.internal.io.Json;

/** What a reproduction found, as Markdown and as JSON. */
public final class Report {
    /** The paper reads its gaps off plots, and ours rest on sampled curves. */
    private static final double TOLERANCE_DB = 0.25;

    private final StringBuilder tables = new StringBuilder();
    private final StringBuilder claims = new StringBuilder();
    private final ObjectNode json = Json.versioned("perm2vec-reproduction", 1);
    private final ArrayNode cellList = json.putArray("table");
    private final ArrayNode claimList = json.putArray("claims");

    void line(String text) {
        tables.append(text).append('\n');
    }

    ObjectNode cell() {
        return cellList.addObject();
    }

    /** A claim that some gap lies between {@code low} and {@code high} decibels. */
    void claim(String text, double low, double high, double measured) {
        String verdict = Double.isNaN(measured)
                ? "not measured: the curves do not overlap"
                : measured >= low - TOLERANCE_DB && measured <= high + TOLERANCE_DB ? "confirmed" : "not confirmed";
        claims.append(String.format(
                Locale.ROOT,
                "| %s | %s | %.2f | %s |\n",
                text,
                low == high ? "" + low : Double.isInfinite(high) ? low + " or more" : low + " to " + high,
                measured,
                verdict));
        ObjectNode node = claimList
                .addObject()
                .put("claim", text)
                .put("paper_low_db", low)
                .put("verdict", verdict);
        if (Double.isFinite(high)) {
            node.put("paper_high_db", high);
        }
        if (!Double.isNaN(measured)) {
            node.put("measured_db", measured);
        }
    }

    public String markdown() {
        return tables
                + (claims.isEmpty()
                        ? ""
                        : "\nA claim is confirmed if the measured gap is within " + TOLERANCE_DB
                                + " dB of the paper's.\n\n| claim | paper (dB) | measured (dB) | verdict |\n|---|---|---|---|\n"
                                + claims);
    }

    public JsonNode json() {
        return json;
    }
}
