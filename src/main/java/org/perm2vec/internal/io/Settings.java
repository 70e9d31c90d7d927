package org.perm2vec.internal.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Layout;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;

/**
 * What stored work must share with a command to be continued by it, as JSON. Matrices and models enter by fingerprint.
 */
public final class Settings {
    /** The key of the layout. It is absent if the user's words are the decoder's. */
    public static final String LAYOUT = "layout_fingerprint";

    /** The key of the message's columns. It is absent if the message lies in the first columns that can hold it. */
    public static final String MESSAGE = "message_fingerprint";

    /** The settings that a CRC changes. Permutations and their labels do not depend on it. */
    public static final List<String> OF_CRC = List.of("k", "crc", "crc_fingerprint", MESSAGE);

    private Settings() {}

    public static ObjectNode of(Code code) {
        ObjectNode node = Json.object()
                .put("n", code.transmittedLength())
                .put("k", code.dimension())
                .put("h_fingerprint", code.h().fingerprint())
                .put("permutations", code.permutations().count())
                .put("permutations_fingerprint", code.permutations().fingerprint());
        Layout layout = code.layout();
        if (!layout.isPlain()) {
            node.put(LAYOUT, Digests.of(layout.sentFirst())).put("known_columns", layout.shortened().length);
        }
        if (!Arrays.equals(layout.encoder().columns(), code.encoder().columns())) {
            node.put(MESSAGE, Digests.of(layout.encoder().columns()));
        }
        code.crc()
                .ifPresent(crc -> node.put("crc", crc.name())
                        .put("crc_fingerprint", crc.checks().fingerprint()));
        code.permutations().name().ifPresent(name -> node.put("group", name));
        return node;
    }

    /**
     * The settings of a model, as its metadata. A model works on the decoder's columns, so they do not depend on how
     * the user's words lie in them.
     */
    public static Map<String, String> ofModel(ModelKind kind, Code code, ObjectNode settings) {
        Map<String, String> metadata =
                new TreeMap<>(Map.of("model", Names.of(kind), "code", code.name(), "matrix", code.matrix()));
        Json.without(settings, List.of("n", "permutations", LAYOUT, "known_columns"))
                .remove(OF_CRC)
                .forEachEntry((key, value) -> metadata.put(key, value.asText()));
        return metadata;
    }

    /** Adds the options that are stored by their values. */
    public static ObjectNode store(ObjectNode settings, Choices choices, List<Option<?>> options) {
        for (Option<?> option : options) {
            boolean stored = switch (option.role()) {
                case BASIC, EXTENT -> true;
                case DEFINING, LIMIT -> choices.changes(option);
                case INDIRECT, NEUTRAL -> false;
            };
            if (stored) {
                choices.find(option).ifPresent(value -> settings.set(option.key(), Json.value(value)));
            }
        }
        return settings;
    }

    /** The values that the settings hold of these options. */
    public static Choices stored(JsonNode settings, List<Option<?>> options) {
        return new Choices(options.stream()
                .filter(option -> settings.has(option.key()) && option.role() != Option.Role.INDIRECT)
                .collect(Collectors.toMap(
                        Option::name,
                        option -> Json.to(
                                option.values().type(),
                                settings.path(option.key()),
                                "the stored " + option.key() + " is damaged"))));
    }

    /** The keys of those options that do not define the experiment. */
    public static List<String> extent(List<Option<?>> options) {
        return options.stream()
                .filter(option -> !option.role().defines())
                .map(Option::key)
                .toList();
    }
}
