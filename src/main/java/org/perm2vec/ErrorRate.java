package org.perm2vec;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.perm2vec.internal.simulate.Point;

/** The result of a simulation at one Eb/N0. Under stratified sampling the rates are not the ratios of the counts. Immutable. */
public final class ErrorRate {
    private final JsonNode summary;

    ErrorRate(Point point) {
        summary = point.summary();
    }

    /** In decibels. */
    public double ebn0() {
        return summary.path("ebn0_db").asDouble();
    }

    public long words() {
        return summary.path("words").asLong();
    }

    public long wordErrors() {
        return summary.path("word_errors").asLong();
    }

    /** Over all the bits that are sent. */
    public double ber() {
        return summary.path("ber").asDouble();
    }

    public double fer() {
        return summary.path("fer").asDouble();
    }

    /** Every figure under its key in a result file, intervals included. Each is a Long, a Double, a Boolean or a String. */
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
