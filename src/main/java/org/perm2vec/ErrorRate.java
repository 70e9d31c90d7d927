package org.perm2vec;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.perm2vec.internal.simulate.Point;

/**
 * The result of a simulation at one Eb/N0. Immutable.
 *
 * <p>Stratified sampling weights the words, so its rates are not the ratios of its counts.
 */
public final class ErrorRate {
    private final JsonNode summary;

    ErrorRate(Point point) {
        summary = point.summary();
    }

    /** Eb/N0, in decibels. */
    public double ebn0() {
        return summary.path("ebn0_db").asDouble();
    }

    /** The number of words that were decoded. */
    public long words() {
        return summary.path("words").asLong();
    }

    /** The number of words that were decoded wrongly. */
    public long wordErrors() {
        return summary.path("word_errors").asLong();
    }

    /** The bit error rate, over all the bits that are sent. */
    public double ber() {
        return summary.path("ber").asDouble();
    }

    /** The frame error rate, which is the probability that a word is decoded wrongly. */
    public double fer() {
        return summary.path("fer").asDouble();
    }

    /**
     * Every figure under its key in a result file, including the 95% confidence intervals. Each is a Long, a Double, a
     * Boolean or a String.
     */
    public Map<String, Object> figures() {
        Map<String, Object> figures = new LinkedHashMap<>();
        summary.forEachEntry((key, node) -> figures.put(
                key,
                node.isNumber() ? node.numberValue() : node.isBoolean() ? (Object) node.asBoolean() : node.asText()));
        return Collections.unmodifiableMap(figures);
    }

    @Override
    public String toString() {
        return summary.toString();
    }
}
