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

    private static final String OPENING = """
            # The paper, measured again

            This report shows how far perm2vec's own measurements agree with the paper *perm2vec: Attentive Graph
            Permutation Selection for Decoding of Error Correction Codes* (Raviv, Caciularu, Raviv, Goldberger and
            Be'ery). A simple decoder often fails on a noisy word and succeeds on a permuted copy of it. The paper
            trains a model to choose the permutation.

            ## Terms

            The tables and figures use these terms.

            - **(63,45)** and **bch:63,45** both name the BCH code with 63 bits in a codeword and 45 in a message.
            - **Eb/N0** is the signal-to-noise ratio for each message bit, in decibels (dB). A **point** is a
              measurement at one Eb/N0.
            - **BER** is the bit error rate. The tables give -log10(BER), so higher is better, and 3 means one wrong
              bit in 1,000.
            - **BP** is belief propagation, the simple decoder. **WBP** is weighted BP, whose messages have trained
              weights.
            - **GPS**, or graph permutation selection, is the paper's model. It scores every permutation of a word. It
              sees the word's log-likelihood ratios (**LLRs**), its syndrome, and the permutation's **embedding**,
              which is a learned vector called **q**.
            - **compact** is perm2vec's own smaller model for the same job, and **random** chooses permutations at
              random. A name such as **gps+bp** gives what chooses the permutations, and then the decoder.
            - **Top 5** means that the decoder runs on five chosen permutations, and the likeliest codeword wins.
            - **ML** is maximum-likelihood decoding, which returns the likeliest codeword of all. Ordered-statistics
              decoding (**OSD**) of order 3 stands in for it here.

            ## Method

            """;

    private static final String ON_CLAIMS = """
            This table checks the gaps between error-rate curves that the paper reports. A gap is a difference in the
            Eb/N0 that two decoders need for the same BER. A claim is confirmed if the measured gap is within %s dB of
            the paper's.

            A row with "no" in it leaves one component out of GPS, which is called an ablation. Attention and node2vec
            are the two methods from which GPS builds its embedding. With "plain concatenation", the model gets its
            three inputs without their products and differences.
            """;

    private final StringBuilder tables = new StringBuilder();
    private final StringBuilder claims = new StringBuilder();
    private final StringBuilder figures = new StringBuilder();
    private final ObjectNode json = new Format("perm2vec-reproduction", 1).object();
    private final ArrayNode cellList = json.putArray("table");
    private final ArrayNode claimList = json.putArray("claims");

    /** {@code method} says how the points were measured. */
    public Report(String method) {
        line(OPENING + method);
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

    /**
     * A claim that a gain is "up to" {@code most} decibels, which is then its largest value. {@code range} says where
     * we looked.
     */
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
                        : "\n## The paper's claims\n\n" + Text.format(ON_CLAIMS, TOLERANCE_DB)
                                + "\n| claim | paper (dB) | measured (dB) | verdict | remark |\n|---|---|---|---|---|\n"
                                + claims)
                + (figures.isEmpty()
                        ? ""
                        : "\n## Figures\n\nThese figures show the curves and the counts behind the tables.\n"
                                + figures);
    }

    public JsonNode json() {
        return json;
    }
}
