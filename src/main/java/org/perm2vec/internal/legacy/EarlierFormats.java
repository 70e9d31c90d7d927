package org.perm2vec.internal.legacy;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.option.ArrayTask;

/** What the files of earlier releases leave unsaid, or say in another form. */
public final class EarlierFormats {
    private static final Pattern SHARD = Pattern.compile(" --shard[ =](\\d{1,9}/\\d{1,9})");

    private EarlierFormats() {}

    /** A result of release 0.2.0 lists no jobs, but its command shows a --shard. */
    public static ArrayTask taskOf(JsonNode result) {
        Matcher shard = SHARD.matcher(result.path("command").asText());
        return shard.find() ? ArrayTask.parse(shard.group(1)) : ArrayTask.WHOLE;
    }

    /**
     * Converts a simulation's checkpoint of version 1 to the "state" of today's format. Version 1 has one state for
     * each Eb/N0 of its settings, and only its budget says how a point got there. It also counted maximum-likelihood
     * errors for the algebraic decoder, which were never shown and are dropped here.
     *
     * @param precision gives the precision at which a stratified point ends, for a budget of errors
     */
    public static ArrayNode stateOf(JsonNode root, boolean boundsMl, LongToDoubleFunction precision, String damaged) {
        JsonNode settings = root.path("settings");
        long errors = settings.path("errors").asLong();
        long maxWords = settings.path("max_words").asLong();
        require(errors >= 1 && maxWords >= 1, damaged);
        boolean plain = settings.path("sampling").asText().equals("plain");
        ArrayNode state = Json.object().arrayNode();
        for (int i = 0; i < settings.path("ebn0_db").size(); i++) {
            JsonNode point = root.path("points").path(i);
            ObjectNode snapshot = state.addObject();
            ArrayNode strata = snapshot.putArray("strata");
            long seen = 0;
            long committed = 0;
            for (JsonNode stratum : point.path("strata")) {
                ObjectNode counts = Json.without(stratum, List.of());
                strata.addObject()
                        .put("stratum", stratum.path("stratum").asInt(-1))
                        .put("target", stratum.path("target").asLong())
                        .set("counts", boundsMl ? counts : counts.put("ml_errors", 0));
                seen += stratum.path("word_errors").asLong();
                committed += stratum.path("target").asLong();
            }
            snapshot.put("ebn0_db", Math.round(settings.path("ebn0_db").path(i).asDouble() * 1e6) / 1e6)
                    .put("part", ArrayTask.WHOLE.toString())
                    .put("passed", plain ? Math.min(seen, errors - 1) : Math.nextDown(precision.applyAsDouble(errors)))
                    .put("cut_at", !plain && committed >= maxWords ? maxWords : 0)
                    .put("seconds", point.path("seconds").asDouble());
        }
        return state;
    }

    /**
     * Whether release 0.1.0 began this folder of a reproduction's points. If so, this leaves a marker file there,
     * because the release's only file may be a checkpoint, which is deleted when its point ends.
     */
    public static boolean begunByFirstRelease(Path points) throws IOException {
        Path mark = points.resolve("begun-by-0.1.0");
        try (DirectoryStream<Path> files = Files.newDirectoryStream(points, "*.{json,checkpoint}")) {
            for (Path file : files) {
                if (Files.notExists(mark) && StoredWork.isVersion1(file)) {
                    Files.write(mark, new byte[0]);
                }
            }
        }
        return Files.exists(mark);
    }
}
