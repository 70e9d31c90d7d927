package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.io.Fields;

/**
 * Reads a point from its figures by name: a row of a CSV file, or a point of a result. It takes rates, or else the
 * counts that give them.
 */
record CurveRow(JsonNode row, String where) {
    /** Other names that people give to a figure. */
    private static final Map<String, List<String>> ALSO = Map.of(
            "fer", List.of("bler", "wer"),
            "words", List.of("frames", "blocks"),
            "word_errors", List.of("frame_errors", "block_errors", "errors"));

    static final String NEEDED = "ebn0_db, and fer, ber, or counts: words with word_errors, or bits with bit_errors";

    /** Refuses a point of one of our own files that lacks a rate or a limit, since that file is damaged. */
    void requireEveryRate() {
        for (String name : List.of("ber", "ber_low", "ber_high", "fer", "fer_low", "fer_high")) {
            number(row.path(name).asText(), where);
        }
    }

    Curve.Sample sample() {
        double ebn0Db = figure("ebn0_db");
        require(!Double.isNaN(ebn0Db), where + " has no ebn0_db");
        double words = count("words");
        double errors = count("word_errors");
        double bits = Double.isNaN(count("bits")) ? words * count("n") : count("bits");
        double bitErrors = count("bit_errors");
        require(!(errors > words) && !(bitErrors > bits), where + " has more errors than words or bits");
        Interval fer = rate("fer", errors / words, null);
        Interval frames = Interval.ofCounts(fer.value(), errors, words);
        Interval ber = rate("ber", bitErrors / bits, frames);
        require(
                !Double.isNaN(fer.value()) || !Double.isNaN(ber.value()),
                where + " has no error rate; it needs " + NEEDED);
        return new Curve.Sample(ebn0Db, ber, Double.isNaN(fer.high()) ? frames : fer, figure("ml_lower_bound"));
    }

    /**
     * Bit errors come in bursts, so their count alone gives no interval. A BER takes the relative one of its
     * {@code frames}.
     */
    private Interval rate(String name, double counted, @Nullable Interval frames) {
        double value = Double.isNaN(figure(name)) ? counted : figure(name);
        Interval given = new Interval(value, figure(name + "_low"), figure(name + "_high"));
        require(!(value < 0 || value > 1), where + ": " + name + " is " + value + ", and a rate lies between 0 and 1");
        require(
                !(given.low() > 1.001 * value || given.high() < 0.999 * value),
                where + ": " + name + " lies outside its interval");
        return frames == null || !Double.isNaN(given.high()) ? given : frames.scaledTo(value);
    }

    private double count(String name) {
        require(
                !text(name).matches("\\d{1,3}[.,]\\d{3}"),
                where + ": " + name + " is " + text(name)
                        + ", which could be thousands or decimals; write it in digits alone");
        double count = figure(name);
        require(
                Double.isNaN(count) || (count >= 0 && count == Math.rint(count)),
                where + ": " + name + " is " + count + ", which is no count");
        return count;
    }

    /** NaN if it is absent or empty. */
    private double figure(String name) {
        String text = text(name);
        return text.isEmpty() || text.matches("(?i)nan|#?n/?a") ? Double.NaN : number(text, where);
    }

    private String text(String name) {
        String key = row.has(name)
                ? name
                : ALSO.getOrDefault(name, List.of()).stream()
                        .filter(row::has)
                        .findFirst()
                        .orElse(name);
        return row.path(key).asText("").strip();
    }

    static double number(String text, String where) {
        Double value = Fields.number(text);
        if (value == null || !Double.isFinite(value)) {
            throw new BadInputException(where + ": expected a number, not " + Fields.quote(text));
        }
        return value;
    }
}
