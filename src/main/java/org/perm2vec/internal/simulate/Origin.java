package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/**
 * What a file says of the experiment behind its curve. As in a merge, the points, the budget and the seed are no part
 * of that.
 *
 * @param labelGiven whether the user chose the label
 * @param code the name with which a default label begins; empty if it is not known
 * @param settings by name; empty if the file has none, as a table without its state
 * @param options those of the command that made it, if that was simulate
 */
public record Origin(boolean labelGiven, String code, Map<String, String> settings, Map<String, String> options) {
    private static final Pattern OPTION = Pattern.compile(" --([\\w-]+)(?:[ =](?!--)((?:'[^']*'|\\\\'|[^ '])++))?");
    /** The options that make another curve. */
    private static final List<String> DEFINING = Options.ALL.stream()
            .filter(option -> option.role().defines())
            .map(Option::name)
            .filter(name -> !name.equals(Options.SEED.name()) && !name.equals(Options.EBN0.name()))
            .toList();

    /**
     * The origin of a JSON result. Earlier releases did not store who chose the label, and a user may edit it. So a
     * label also counts as given unless it starts with the code, as a default one does.
     */
    static Origin of(JsonNode root) {
        Origin command = ofCommand(root.path("command").asText());
        Map<String, String> settings = new LinkedHashMap<>();
        Experiment.common(root.path("settings")).forEachEntry((key, value) -> settings.put(key, value.asText()));
        settings.put("matrix", root.path("matrix").asText());
        boolean given = root.path("label_given").asBoolean()
                || command.labelGiven
                || !root.path("label").asText().startsWith(root.path("code").asText() + " ");
        return new Origin(given, root.path("code").asText(), settings, command.options);
    }

    /**
     * The origin of a .csv or .txt result. It uses the .state file beside the table, if the same command wrote both.
     */
    static Origin ofTable(Path file, String label, String command) throws IOException {
        Path state = new ResultFile(file).state();
        try {
            JsonNode root = Files.isRegularFile(state) ? Results.FORMAT.read(state) : Json.object();
            if (root.path("command").asText().equals(command) && root instanceof ObjectNode own) {
                return of(own.put("label", label.replace(Curve.PARTIAL, "")));
            }
        } catch (BadInputException _) {
            // The table can be drawn without it.
        }
        return ofCommand(command);
    }

    /** The origin of another program's table. One without a title is known by its file alone. */
    static Origin ofForeign(Path file, boolean titled) {
        return new Origin(titled, "", Map.of(), Map.of("file", file.toString()));
    }

    private static Origin ofCommand(String command) {
        Map<String, String> options = new LinkedHashMap<>();
        OPTION.matcher(command)
                .results()
                .forEach(option -> options.merge(
                        option.group(1), Objects.requireNonNullElse(option.group(2), ""), (a, b) -> a + " " + b));
        boolean given = options.containsKey("label");
        options.keySet().retainAll(DEFINING);
        return new Origin(given, options.getOrDefault("code", ""), Map.of(), options);
    }
}
