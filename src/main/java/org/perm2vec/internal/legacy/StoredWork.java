package org.perm2vec.internal.legacy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.io.SafeTensors;
import org.perm2vec.internal.model.Model;

/** Looks at what stored work says of its code. Whoever then opens the work reports any damage. */
public final class StoredWork {
    private StoredWork() {}

    public static JsonNode of(Model model) {
        ObjectNode node = Json.object();
        model.metadata().forEach(node::put);
        return node;
    }

    /**
     * Why work that has the wanted identity in all else must be set aside, if its decoder may be another. The reason
     * follows the name of its file.
     */
    public static Optional<String> otherDecoder(JsonNode stored, JsonNode wanted) {
        if (Corrections.predates(stored, wanted)) {
            return Optional.of(Corrections.REASON);
        }
        return OwnWork.isOfAnother(stored, wanted) ? Optional.of(OwnWork.reason(stored)) : Optional.empty();
    }

    /** Whether a JSON file is in the first version of its format. */
    static boolean isVersion1(Path file) throws IOException {
        return contents(file).path("format_version").asInt() == 1;
    }

    /** The settings in a manifest or in a checkpoint of either kind, if the file has any. */
    public static List<JsonNode> settingsIn(Path file) throws IOException {
        JsonNode settings = contents(file).path("settings");
        return settings.isObject() ? List.of(settings) : List.of();
    }

    /** Empty if the file is absent or damaged. A safetensors file holds its settings as text. */
    private static JsonNode contents(Path file) throws IOException {
        try {
            byte[] bytes = Files.isRegularFile(file) ? Files.readAllBytes(file) : new byte[0];
            if (!SafeTensors.startsWithHeader(bytes)) {
                return Json.parse(bytes, "");
            }
            JsonNode text =
                    SafeTensors.header("", bytes).path(SafeTensors.METADATA).path("settings");
            return Json.object().set("settings", Json.parse(text.asText().getBytes(StandardCharsets.UTF_8), ""));
        } catch (BadInputException _) {
            return Json.object();
        }
    }
}
