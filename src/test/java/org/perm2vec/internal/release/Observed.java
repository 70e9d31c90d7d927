package org.perm2vec.internal.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.cli.Main;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Models;

/** What a user's program can see of this build, as lines of text. A release's lines are stored, and none may go away. */
public final class Observed {
    /** Release 0.1.0, whose small models serve the later releases' commands too. */
    public static final Path RELEASE = Path.of("src/test/resources/release/5fc468f");

    /** Release 0.2.0. */
    public static final Path SECOND = RELEASE.resolveSibling("d9e6ea1");

    public static final Path CASES = Path.of("src/test/resources/cases");

    private static final List<String> COUNTS =
            List.of("ebn0_db", "words", "word_errors", "bit_errors", "info_bit_errors", "mean_runs", "ml_lower_bound");

    private Observed() {}

    /** Every command, and every flag with the number of values that it takes. */
    static Set<String> commandLine() {
        Set<String> lines = new TreeSet<>();
        var root = Main.allCommands();
        Stream.concat(Stream.of(root), root.getSubcommands().values().stream()).forEach(command -> {
            lines.add(command.getCommandName());
            command.getCommandSpec()
                    .optionsMap()
                    .forEach((flag, option) -> lines.add(command.getCommandName() + " " + flag + " " + option.arity()));
        });
        return lines;
    }

    /** The signatures of every public class of org.perm2vec, nested ones included.  */
    static Set<String> api() {
        return api(new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .withImportOption(location -> !location.contains("/internal/"))
                        .importPackages("org.perm2vec")
                        .stream()
                        .filter(type -> type.getPackageName().equals("org.perm2vec"))
                        .<Class<?>>map(type -> type.reflect())
                        .filter(type -> Modifier.isPublic(type.getModifiers()))
                        .toArray(Class<?>[]::new));
    }

    /** The public signatures of these classes. */
    public static Set<String> api(Class<?>... types) {
        Set<String> lines = new TreeSet<>();
        for (Class<?> type : types) {
            lines.add(type.toGenericString());
            Arrays.stream(type.getInterfaces()).forEach(each -> lines.add(type.getName() + " is a " + each.getName()));
            addPublic(lines, type.getDeclaredMethods(), method -> method.toGenericString());
            addPublic(lines, type.getDeclaredConstructors(), constructor -> constructor.toGenericString());
            addPublic(lines, type.getDeclaredFields(), field -> field.toGenericString());
        }
        return lines;
    }

    private static <M extends Member> void addPublic(Set<String> lines, M[] members, Function<M, String> signature) {
        Arrays.stream(members)
                .filter(member -> Modifier.isPublic(member.getModifiers()))
                .map(signature)
                .forEach(lines::add);
    }

    /** Runs command lines joined by " && ". In them, $R is the first release's folder, $C that of the cases and $T an empty one. */
    static JsonNode run(String script, Path folder) {
        Cli last = null;
        for (String line : script.split(" && ", -1)) {
            Object[] paths = Arrays.stream(line.split(" ", -1))
                    .filter(word -> word.startsWith("$"))
                    .map(word -> (word.startsWith("$R") ? RELEASE : word.startsWith("$C") ? CASES : folder)
                            + word.substring(2))
                    .toArray();
            last = Cli.run(line.replaceAll("\\$\\S+", "{}") + " --json", paths).ok();
        }
        return last.json();
    }

    /** The keys, with their types, of the last command's output and of the JSON, CSV and model files in the folder. */
    static Set<String> keys(String script, Path folder) throws IOException {
        Set<String> keys = new TreeSet<>();
        addKeys(keys, "stdout", run(script, folder));
        for (Path file : files(folder)) {
            String name = folder.relativize(file).toString();
            if (name.contains("points") || name.contains("models")) {
                continue;
            }
            if (name.endsWith(".json") || name.endsWith(".state")) {
                addKeys(keys, name, Json.parse(Files.readAllBytes(file), name));
            } else if (name.endsWith(".csv")) {
                Arrays.stream(Files.readAllLines(file).getFirst().split(",", -1))
                        .forEach(column -> keys.add(name + " " + column));
            } else if (name.endsWith(".safetensors")) {
                Stream.of(Models.read(file).metadata(), Models.read(file).tensors())
                        .flatMap(map -> map.keySet().stream())
                        .forEach(key -> keys.add(name + " " + key));
            }
        }
        return keys;
    }

    static void addKeys(Set<String> keys, String path, JsonNode node) {
        if (node.isArray()) {
            keys.add(path + " array");
            node.forEach(item -> addKeys(keys, path + "[]", item));
        } else if (node.isObject()) {
            node.properties().forEach(field -> addKeys(keys, path + "." + field.getKey(), field.getValue()));
            // A device that can run on this machine has no reason to give.
            if (node.path("available").asBoolean()) {
                keys.add(path + ".reason string");
            }
        } else {
            keys.add(path + (node.isNumber() ? " number" : node.isBoolean() ? " boolean" : " string"));
        }
    }

    /** A simulation's settings and counts, and the SHA-256 of each file that the commands wrote. */
    static List<String> results(String script, Path folder) throws IOException {
        JsonNode output = run(script, folder);
        List<String> lines = new ArrayList<>();
        if (output.has("points")) {
            lines.add(output.path("label").asText());
            lines.add(output.path("settings").toString());
        }
        for (JsonNode point : output.path("points")) {
            // Weighted means pass through the platform's exp and log, so their last digits are left out.
            lines.add(COUNTS.stream()
                    .filter(point::has)
                    .map(key -> key + "="
                            + (point.path(key).isIntegralNumber()
                                    ? point.path(key).asText()
                                    : Float.toString(point.path(key).floatValue())))
                    .toList()
                    .toString());
        }
        for (Path file : files(folder)) {
            lines.add(folder.relativize(file) + " " + Digests.of(file));
        }
        return lines;
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> !file.getFileName().toString().startsWith("."))
                    .sorted()
                    .toList();
        }
    }
}
