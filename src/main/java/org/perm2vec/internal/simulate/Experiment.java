package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.channel.ChannelModel;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.legacy.Corrections;
import org.perm2vec.internal.legacy.StoredWork;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Sampling;

/**
 * What a result measures, as its file says it. It needs neither the code nor the models.
 *
 * @param settings see {@link Settings}
 * @param boundsMl see {@link org.perm2vec.internal.decode.Constituent#boundsMl}
 */
public record Experiment(String code, String matrix, ObjectNode settings, boolean boundsMl) {
    /** The settings that say how far to go, and so do not make another experiment. */
    static final List<String> EXTENT = Settings.extent(Options.FOR_SIMULATION);

    /** What stored work must share with a run to be continued by it. */
    public static ObjectNode identity(JsonNode settings) {
        return Json.without(settings, EXTENT);
    }

    /** What results must share to be added up. */
    static ObjectNode common(JsonNode settings) {
        return identity(settings).without(List.of("seed", "seeds"));
    }

    static boolean predatesCorrection(JsonNode stored, JsonNode wanted) {
        return Corrections.predates(identity(stored), identity(wanted));
    }

    /** Whether the decoder is the user's own, of which nothing may be assumed. */
    boolean isOwn() {
        return OwnWork.isOwn(settings);
    }

    /** See {@link StoredWork#otherDecoder}. */
    Optional<String> otherDecoder(JsonNode stored) {
        return StoredWork.otherDecoder(identity(stored), identity(settings));
    }

    /** The number of bits that are sent. */
    public int n() {
        return settings.path("n").asInt();
    }

    public int k() {
        return settings.path("k").asInt();
    }

    double rate() {
        return (double) k() / n();
    }

    public Sampling sampling() {
        return Names.parse(Sampling.class, settings.path("sampling").asText(), "sampling");
    }

    /** The number of tallies in a point. */
    int strata() {
        return sampling() == Sampling.PLAIN ? 1 : n() + 1;
    }

    public String channelName() {
        return settings.path("channel").asText(EbN0Grid.DEFAULT);
    }

    ChannelModel channel(double ebn0Db) {
        return EbN0Grid.channel(channelName(), rate(), ebn0Db);
    }

    /** The seed, or the seeds of a merged result. */
    public String seeds() {
        return settings.has("seed")
                ? settings.path("seed").asText()
                : settings.path("seeds").toString();
    }
}
