package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.option.Options;

/** Reads, writes and compares JSON trees, and converts records to and from them. */
public final class Json {
    /** A record's component must be in the file, unless it is one that may be left out in writing. */
    private static final JacksonAnnotationIntrospector REQUIRED = new JacksonAnnotationIntrospector() {
        @Override
        public Boolean hasRequiredMarker(AnnotatedMember member) {
            return !member.hasAnnotation(JsonInclude.class);
        }
    };

    private static final ObjectMapper MAPPER = new ObjectMapper()
            .setAnnotationIntrospector(REQUIRED)
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .setDefaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL));

    private Json() {}

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** A record's components, in snake case. */
    public static ObjectNode of(Record value) {
        return MAPPER.valueToTree(value);
    }

    /** A number, a text, a truth value, a record, or a list or an array of them. */
    public static JsonNode value(Object value) {
        return MAPPER.valueToTree(value);
    }

    /**
     * The value that a node holds. A record's node may have other fields too. {@code otherwise} is the error message.
     */
    public static <R> R to(Class<R> type, JsonNode node, String otherwise) {
        require(!node.isNull() && !node.isMissingNode(), otherwise);
        try {
            return MAPPER.readerFor(type)
                    .with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
                    .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .readValue(node);
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(otherwise, e);
        }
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

    public static void write(Path file, JsonNode root) throws IOException {
        AtomicFile.write(file, bytes(root));
    }

    /** The bytes of the tree as a file holds it. */
    public static byte[] bytes(JsonNode root) {
        return (root.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8);
    }

    /** Formats the fields that {@code keys} names, separated by spaces. Every number arrives as a double. */
    public static String format(JsonNode row, String layout, String keys) {
        Stream<JsonNode> values = Arrays.stream(keys.split(" ", -1)).map(row::path);
        return Text.format(
                layout,
                values.map(value -> value.isNumber() ? (Object) value.asDouble() : value.asText())
                        .toArray());
    }

    /** A copy of an object that lacks these keys. Anything but an object counts as an empty one. */
    public static ObjectNode without(JsonNode node, List<String> keys) {
        return node instanceof ObjectNode object ? object.deepCopy().without(keys) : object();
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
        require(
                difference == null,
                "the checkpoint " + checkpoint + " was made with other settings (" + difference
                        + "); repeat its command, choose another " + Options.OUT + ", or delete it to start again");
    }

    private static String shown(JsonNode value) {
        return value.isMissingNode() ? "absent" : value.toString();
    }
}
