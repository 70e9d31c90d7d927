package org.perm2vec.internal.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;

/** JSON trees, and the format name and version that every stored file carries. */
public final class Json {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private Json() {}

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** A new object that starts with its format and version. */
    public static ObjectNode versioned(String format, int version) {
        return object().put("format", format).put("format_version", version);
    }

    public static JsonNode parse(byte[] bytes, String source) {
        try {
            return MAPPER.readTree(bytes);
        } catch (IOException e) {
            throw new BadInputException(
                    source + " holds damaged JSON: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }

    /** Reads a file of the given format, at this version or an earlier one. */
    public static JsonNode read(Path file, String format, int version) throws IOException {
        JsonNode root = parse(Files.readAllBytes(file), file.toString());
        checkFormat(
                file.toString(),
                root.path("format").asText(),
                root.path("format_version").asText(),
                format,
                version);
        return root;
    }

    public static void checkFormat(String source, String found, String foundVersion, String format, int version) {
        if (!found.equals(format) || !foundVersion.matches("[1-9]\\d{0,8}")) {
            throw new BadInputException(source + " is not a " + format + " file"
                    + (found.isEmpty() || found.equals(format) ? "" : " but a " + found + " file"));
        }
        if (Integer.parseInt(foundVersion) > version) {
            throw new BadInputException(source + " has format version " + foundVersion
                    + ", and this release reads up to " + version + "; upgrade perm2vec");
        }
    }

    public static void write(Path file, JsonNode root) throws IOException {
        AtomicFile.write(file, (root.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8));
    }

    /** Describes the first field in which two objects differ, or returns null if they agree. */
    public static @Nullable String difference(JsonNode stored, JsonNode wanted) {
        Set<String> keys = new LinkedHashSet<>();
        wanted.fieldNames().forEachRemaining(keys::add);
        stored.fieldNames().forEachRemaining(keys::add);
        for (String key : keys) {
            if (!stored.path(key).toString().equals(wanted.path(key).toString())) {
                return key + " is " + shown(stored.path(key)) + " there and " + shown(wanted.path(key)) + " here";
            }
        }
        return null;
    }

    /** Refuses a checkpoint that other settings made. */
    public static void requireSameSettings(Path checkpoint, JsonNode stored, JsonNode wanted) {
        String difference = difference(stored, wanted);
        BadInputException.require(
                difference == null,
                "the checkpoint " + checkpoint + " was made with other settings (" + difference
                        + "); repeat its command, choose another --out, or delete it to start again");
    }

    private static String shown(JsonNode value) {
        return value.isMissingNode() ? "absent" : value.toString();
    }
}
