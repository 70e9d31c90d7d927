package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.io.Json;

/** The work done so far on one Eb/N0, and the rule for what comes next. Waves of any size lead to the same counts. */
abstract class PointState {
    final Plan plan;
    final WordStream stream;
    /** By stratum; plain sampling has one. */
    final Tally[] tallies;
    /** The words that each stratum should reach before the next decision. */
    final long[] targets;

    double seconds;

    PointState(Plan plan, WordStream stream, int strata) {
        this.plan = plan;
        this.stream = stream;
        tallies = new Tally[strata];
        Arrays.fill(tallies, Tally.NONE);
        targets = new long[strata];
    }

    static PointState start(Plan plan, WordStream stream) {
        return plan.sampling() == Sampling.PLAIN ? new PlainPoint(plan, stream) : new StratifiedPoint(plan, stream);
    }

    abstract boolean done();

    /** Runs about {@code words} more words. */
    abstract void advance(SegmentRunner runner, long words);

    /** From 0 to 1. */
    abstract double progress();

    abstract Point result();

    /** The result with these intervals; {@code mean} estimates the mean of a count per word. */
    final Point point(Interval ber, Interval fer, double strictHigh, ToDoubleFunction<ToLongFunction<Tally>> mean) {
        double infoBer =
                mean.applyAsDouble(Tally::infoBitErrors) / plan.spec().code().k();
        double mlBound = mean.applyAsDouble(Tally::mlErrors);
        double runs = mean.applyAsDouble(Tally::runs);
        return new Point(stream.ebn0Db(), total(), ber, fer, infoBer, strictHigh, mlBound, runs, seconds, done());
    }

    final Tally total() {
        return Arrays.stream(tallies).reduce(Tally.NONE, Tally::plus);
    }

    final ObjectNode toJson() {
        ObjectNode node = Json.object().put("seconds", seconds);
        ArrayNode strata = node.putArray("strata");
        for (int s = 0; s < tallies.length; s++) {
            if (targets[s] > 0 || tallies[s].words() > 0) {
                strata.add(Json.of(tallies[s]).put("stratum", s).put("target", targets[s]));
            }
        }
        return node;
    }

    final void restore(JsonNode node, Path source) {
        seconds = node.path("seconds").asDouble();
        for (JsonNode stratum : node.path("strata")) {
            int s = stratum.path("stratum").asInt(-1);
            Tally tally = Json.to(Tally.class, stratum, source + " is damaged; delete it to start again");
            require(
                    s >= 0 && s < tallies.length && tally.wordErrors() >= 0 && tally.wordErrors() <= tally.words(),
                    source + " is damaged; delete it to start again");
            tallies[s] = tally;
            targets[s] = stratum.path("target").asLong();
        }
    }
}
