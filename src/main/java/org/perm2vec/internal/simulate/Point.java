package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.option.Sampling;

/**
 * The result at one Eb/N0. Counts are raw; under stratified sampling the rates are weighted and are not their ratios.
 *
 * @param strata the counts by the number of hard-decision errors; plain sampling has one tally
 */
public record Point(
        Experiment experiment, double ebn0Db, List<Tally> strata, List<Source> sources, double seconds, Stop stop) {
    /** With less than this share of its errors shown to be those of maximum likelihood, a decoder is not near it. */
    private static final double NEAR_ML = 0.7;

    /** Where words came from: job {@code part} of the {@code parts} that split the stream of this seed. */
    public record Source(long seed, int part, int parts) {
        boolean overlaps(Source other) {
            return seed == other.seed && (parts != other.parts || part == other.part);
        }
    }

    private Estimator rates() {
        return experiment.sampling() == Sampling.PLAIN
                ? new PlainRates(experiment.n(), strata.getFirst())
                : new Strata(experiment, ebn0Db, strata.toArray(Tally[]::new));
    }

    /** The bit error rate, over all the bits that are sent. */
    public Interval ber() {
        return rates().ber();
    }

    public Interval fer() {
        return rates().fer();
    }

    /**
     * The rate of errors that maximum-likelihood decoding would make too; see
     * {@link org.perm2vec.internal.decode.Constituent#boundsMl}.
     */
    public double mlBound() {
        return rates().mean(Tally::mlErrors);
    }

    public Tally counts() {
        return strata.stream().reduce(Tally.NONE, Tally::plus);
    }

    /** Whether a stop rule was met. */
    public boolean complete() {
        return stop != Stop.NOTHING;
    }

    /** The warning for a search that could not come near maximum likelihood, if it is due. */
    Optional<String> warningIfShortOfMl() {
        long ranOut = counts().outOfBudget();
        double share = ranOut == 0 ? 1 : rates().mean(tally -> tally.mlErrors() + tally.ties()) / fer().value();
        return !(share < NEAR_ML)
                ? Optional.empty()
                : Optional.of(Text.format(
                        "warning: at %s dB, %,d searches ran out of budget, and the ML lower bound, with ties counted, is only %.0f%% of"
                                + " the FER. Maximum-likelihood decoding may do far better than this point",
                        ebn0Db, ranOut, Math.floor(100 * share)));
    }

    /** The warning for a user's decoder that does worse than a coin. */
    Optional<String> warningIfInverted() {
        return experiment.isOwn() && ber().low() > 0.55
                ? Optional.of(Text.format(
                        "warning: at %s dB, %.0f%% of the decoder's bits are wrong, so it may have the other sign. Here a positive LLR means bit 0. In Sionna it"
                                + " means bit 1, so give such a decoder -llr",
                        ebn0Db, 100 * ber().value()))
                : Optional.empty();
    }

    /** The figures that are one number or word each. */
    public ObjectNode summary() {
        Estimator rates = rates();
        Tally counts = counts();
        ObjectNode node = Json.object()
                .put("ebn0_db", ebn0Db)
                .put("esn0_db", EbN0Grid.esn0Db(ebn0Db, experiment.rate()))
                .put("words", counts.words())
                .put("word_errors", counts.wordErrors())
                .put("bit_errors", counts.bitErrors())
                .put("info_bit_errors", counts.infoBitErrors());
        fer().addTo(ber().addTo(node, "ber"), "fer").put("info_ber", rates.mean(Tally::infoBitErrors) / experiment.k());
        if (rates instanceof Strata stratified) {
            node.put("fer_high_strict", stratified.strictFerHigh());
        }
        if (experiment.boundsMl()) {
            node.put("ml_lower_bound", mlBound());
        }
        node.put("mean_runs", rates.mean(Tally::runs))
                .put("seconds", seconds)
                .put("complete", complete())
                .put("sigma", EbN0Grid.sigma(ebn0Db, experiment.rate()))
                .put("stopped_by", Names.of(stop));
        return experiment.boundsMl() ? node.put("searches_out_of_budget", counts.outOfBudget()) : node;
    }

    /** The summary, and what it takes to add this point to another. */
    ObjectNode toJson() {
        ObjectNode node = summary();
        node.set("sources", Json.value(sources));
        ArrayNode tallies = node.putArray("strata");
        for (int s = 0; s < strata.size(); s++) {
            if (strata.get(s).words() > 0) {
                tallies.add(Json.of(strata.get(s)).put("stratum", s));
            }
        }
        return node;
    }

    static Point fromJson(JsonNode node, Experiment experiment, String damaged) {
        List<Tally> tallies = new ArrayList<>(Collections.nCopies(experiment.strata(), Tally.NONE));
        for (JsonNode stratum : node.path("strata")) {
            int s = stratum.path("stratum").asInt(-1);
            Tally tally = Json.to(Tally.class, stratum, damaged);
            require(s >= 0 && s < tallies.size() && tally.isSound(), damaged);
            tallies.set(s, tally);
        }
        List<Source> sources = List.of(Json.to(Source[].class, node.path("sources"), damaged));
        require(!sources.isEmpty() && node.path("ebn0_db").isNumber(), damaged);
        Stop stop = Names.parse(Stop.class, node.path("stopped_by").asText(), "stopped_by");
        Point point = new Point(
                experiment,
                node.path("ebn0_db").asDouble(),
                tallies,
                sources,
                node.path("seconds").asDouble(),
                stop);
        require(
                point.counts().words() == node.path("words").asLong()
                        && point.counts().wordErrors()
                                == node.path("word_errors").asLong(),
                damaged);
        return point;
    }
}
