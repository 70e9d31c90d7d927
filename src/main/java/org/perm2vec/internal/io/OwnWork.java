package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.UUID;
import org.perm2vec.internal.option.Options;

/**
 * Tells users' own decoders apart in stored settings. Nothing shows whether such a decoder has changed, so the name
 * that its user gives it is its identity. A decoder without a name gets a random fingerprint, which no other work
 * shares.
 */
public final class OwnWork {
    /** The stored name of any such decoder. */
    public static final String DECODER = "own";

    public static final String FINGERPRINT = "decoder_fingerprint";

    private OwnWork() {}

    /** Completes the settings of such a decoder, which hold its name if it has one. */
    public static void mark(ObjectNode settings) {
        settings.put(Options.DECODER.key(), DECODER);
        if (!settings.has(Options.DECODER_NAME.key())) {
            settings.put(FINGERPRINT, UUID.randomUUID().toString().replace("-", ""));
        }
    }

    public static boolean isOwn(JsonNode settings) {
        return settings.path(Options.DECODER.key()).asText().equals(DECODER);
    }

    public static boolean isUnnamed(JsonNode settings) {
        return settings.has(FINGERPRINT);
    }

    /**
     * Whether stored work differs from the wanted identity in nothing but the name of a user's decoder, or the lack of
     * one.
     */
    public static boolean isOfAnother(JsonNode stored, JsonNode wanted) {
        List<String> names = List.of(Options.DECODER_NAME.key(), FINGERPRINT);
        return isOwn(wanted)
                && Json.difference(stored, wanted) != null
                && Json.difference(Json.without(stored, names), Json.without(wanted, names)) == null;
    }

    /** Why the work with these settings is not carried on. A message puts the name of the work's file before it. */
    public static String reason(JsonNode stored) {
        return isUnnamed(stored)
                ? "was made with a user's decoder that had no " + Options.DECODER_NAME
                        + ", so nothing shows that this is the same one"
                : "was made with "
                        + Options.DECODER_NAME.with(
                                stored.path(Options.DECODER_NAME.key()).asText())
                        + ", and this decoder lacks that name";
    }

    /** Refuses to split work whose parts could never be joined. */
    public static void requireNameToSplit(JsonNode settings, int jobs) {
        require(
                jobs == 1 || !isUnnamed(settings),
                Options.SHARD + " needs a " + Options.DECODER_NAME
                        + ", which shows that all jobs have the same decoder");
    }
}
