package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Arrays;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.io.Json;

/** The work done so far on one Eb/N0, and the rule for what comes next. Waves of any size lead to the same counts. */
abstract class PointState {
    final Plan plan;
    final Awgn channel;
    /** By stratum; plain sampling has one. */
    final Tally[] tallies;
    /** The words that each stratum should reach before the next decision. */
    final long[] targets;

    double seconds;

    PointState(Plan plan, double ebn0Db, int strata) {
        this.plan = plan;
        channel = Awgn.of(plan.recipe().code(), ebn0Db, plan.seed());
        tallies = new Tally[strata];
        Arrays.fill(tallies, Tally.NONE);
        targets = new long[strata];
    }

    static PointState start(Plan plan, double ebn0Db) {
        return plan.sampling() == Sampling.PLAIN ? new PlainPoint(plan, ebn0Db) : new StratifiedPoint(plan, ebn0Db);
    }

    abstract boolean done();

    /** Runs about {@code words} more words. */
    abstract void advance(SegmentRunner runner, long words);

    /** From 0 to 1. */
    abstract double progress();

    abstract Point result();

    final Tally total() {
        return Arrays.stream(tallies).reduce(Tally.NONE, Tally::plus);
    }

    final ObjectNode toJson() {
        ObjectNode node = Json.object().put("seconds", seconds);
        ArrayNode strata = node.putArray("strata");
        for (int s = 0; s < tallies.length; s++) {
            if (targets[s] > 0 || tallies[s].words() > 0) {
                strata.add(tallies[s].toJson().put("stratum", s).put("target", targets[s]));
            }
        }
        return node;
    }

    final void restore(JsonNode node, Path source) {
        seconds = node.path("seconds").asDouble();
        for (JsonNode stratum : node.path("strata")) {
            int s = stratum.path("stratum").asInt(-1);
            Tally tally = Tally.of(stratum);
            BadInputException.require(
                    s >= 0 && s < tallies.length && tally.wordErrors() >= 0 && tally.wordErrors() <= tally.words(),
                    source + " is damaged; delete it to start again");
            tallies[s] = tally;
            targets[s] = stratum.path("target").asLong();
        }
    }
}
