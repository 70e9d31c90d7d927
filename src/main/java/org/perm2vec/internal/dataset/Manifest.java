package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Format;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.legacy.StoredWork;

/** A dataset's settings, and the checksums of the files that are complete. A shard exists once it is listed here or in the {@link Journal}. */
public final class Manifest {
    static final String NAME = "manifest.json";
    /** A second copy, from which a lost manifest is restored. */
    static final String SPARE = ".manifest.spare";

    /** Version 2 has shortlists, decisions or a layout. Any other dataset is still written as version 1, which every release reads. */
    private static final Format FORMAT = new Format("perm2vec-dataset", 2);

    private final Path folder;
    private final String code;
    private final String matrix;
    private final JsonNode settings;
    final Map<String, String> files = new TreeMap<>();
    final NavigableMap<Integer, Shard> shards = new TreeMap<>();

    /** The manifest is missing, or is not one that any release wrote. */
    public static final class Unreadable extends BadInputException {
        Unreadable(String message) {
            super(message);
        }
    }

    Manifest(Path folder, String code, String matrix, JsonNode settings) {
        this.folder = folder;
        this.code = code;
        this.matrix = matrix;
        this.settings = settings;
    }

    public static Manifest read(Path folder) throws IOException {
        return read(folder, NAME);
    }

    /** The settings of the dataset in a folder, if it has any that can be read. */
    public static List<JsonNode> settingsIn(Path folder) throws IOException {
        List<JsonNode> found = StoredWork.settingsIn(folder.resolve(NAME));
        return found.isEmpty() && Files.exists(folder.resolve(CodeFiles.MATRIX))
                ? StoredWork.settingsIn(folder.resolve(SPARE))
                : found;
    }

    static Optional<Manifest> spare(Path folder) throws IOException {
        try {
            return Optional.of(read(folder, SPARE));
        } catch (Unreadable _) {
            return Optional.empty();
        }
    }

    private static Manifest read(Path folder, String name) throws IOException {
        Path file = folder.resolve(name);
        if (!Files.isRegularFile(file)) {
            throw new Unreadable(folder + " has no " + name);
        }
        // A writer deletes the journal after it has written the manifest, so this order misses no shard.
        List<JsonNode> recent = new Journal(folder).read();
        JsonNode root = parse(file);
        Manifest manifest = new Manifest(
                folder, root.path("code").asText(), root.path("matrix").asText(), root.path("settings"));
        int size = manifest.settings.path("shard_size").asInt();
        if (manifest.words() <= 0 || size <= 0 || Math.ceilDiv(manifest.words(), size) > DatasetPlan.MAX_SHARDS) {
            throw new Unreadable(file + " is damaged: its settings lack the sizes");
        }
        // File names are derived, never taken from the manifest, so it cannot point outside its folder.
        CodeFiles.names(manifest.settings)
                .forEach(each ->
                        manifest.files.put(each, root.path("sha256").path(each).asText()));
        for (JsonNode node : root.path("shards")) {
            if (!manifest.list(node)) {
                throw new Unreadable(file + " is damaged: it lists a shard that the dataset cannot have");
            }
        }
        recent.forEach(manifest::list);
        return manifest;
    }

    private static JsonNode parse(Path file) throws IOException {
        JsonNode root;
        try {
            root = Json.parse(Files.readAllBytes(file), file.toString());
        } catch (BadInputException e) {
            throw new Unreadable(String.valueOf(e.getMessage()));
        }
        if (!root.path("format").asText().equals(FORMAT.name())
                || root.path("format_version").asInt() < 1) {
            throw new Unreadable(file + " is damaged, or is not a " + FORMAT.name() + " file");
        }
        return FORMAT.check(file.toString(), root);
    }

    /** Takes in a shard's entry, unless the dataset has no such shard. */
    private boolean list(JsonNode node) {
        int index = node.path("index").asInt(-1);
        if (index < 0 || index >= plannedShards() || node.path("words").asInt() != wordsIn(index)) {
            return false;
        }
        Map<String, String> checksums = new TreeMap<>();
        DatasetPlan.arrays(settings).stream()
                .map(array -> DatasetPlan.fileName(array, index))
                .forEach(name ->
                        checksums.put(name, node.path("sha256").path(name).asText()));
        shards.put(index, new Shard(index, wordsIn(index), checksums, 0));
        return true;
    }

    long words() {
        return settings.path("words").asLong();
    }

    private int wordsIn(int shard) {
        long size = settings.path("shard_size").asLong();
        return (int) Math.min(size, words() - shard * size);
    }

    /** The same files under a plan that may have more words. A last shard that must grow is no longer listed. */
    Manifest under(DatasetPlan plan) {
        Manifest grown = new Manifest(folder, code, matrix, plan.settings());
        grown.files.putAll(files);
        shards.values().forEach(shard -> grown.list(Json.of(shard)));
        return grown;
    }

    boolean isComplete() {
        return shards.size() == plannedShards();
    }

    /** Writes both copies, unless they already say this, and so makes the journal needless. */
    void write() throws IOException {
        ObjectNode root = new Format(
                        FORMAT.name(),
                        Stream.of("sweep", "labels", Settings.LAYOUT).anyMatch(settings::has) ? 2 : 1)
                .object()
                .put("code", code)
                .put("matrix", matrix)
                .put("complete", isComplete());
        root.set("settings", settings);
        files.forEach(root.putObject("sha256")::put);
        root.putArray("shards").addAll(shards.values().stream().map(Json::of).toList());
        byte[] bytes = Json.bytes(root);
        for (Path file : List.of(folder.resolve(NAME), folder.resolve(SPARE))) {
            if (!Files.exists(file) || !Arrays.equals(Files.readAllBytes(file), bytes)) {
                AtomicFile.write(file, bytes);
            }
        }
        new Journal(folder).delete();
    }

    /** Whether the files of any listed shard are as listed. */
    boolean hasSoundShard() throws IOException {
        for (Shard shard : shards.values()) {
            if (problems(shard.checksums()).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    public JsonNode settings() {
        return settings;
    }

    public int plannedShards() {
        return (int) Math.ceilDiv(words(), settings.path("shard_size").asLong());
    }

    /** The complete shards, in order. */
    public List<Shard> shards() {
        return List.copyOf(shards.values());
    }

    /** One array of a shard: one of {@link DatasetPlan#ALL_ARRAYS}. */
    public Path file(String array, int shard) {
        return folder.resolve(DatasetPlan.fileName(array, shard));
    }

    /** The code, rebuilt from the dataset's own files. */
    public Code code() throws IOException {
        refuse(problems(files));
        return CodeFiles.read(folder, code, matrix, settings);
    }

    /** Refuses a dataset in which a listed file is missing or damaged. */
    public void requireSound(Monitor monitor) throws IOException {
        refuse(check(false, monitor));
    }

    private void refuse(List<String> problems) {
        require(
                problems.isEmpty(),
                folder + ": " + String.join("; ", problems) + "; the command that made it repairs it");
    }

    /** All that is missing or damaged. With {@code whole}, the shards that are not yet made count too. */
    public List<String> check(boolean whole, Monitor monitor) throws IOException {
        List<String> problems = new ArrayList<>(problems(files));
        for (int index = 0; index < plannedShards(); index++) {
            Shard shard = shards.get(index);
            if (shard != null) {
                problems.addAll(problems(shard.checksums()));
            } else if (whole) {
                problems.add("shard " + index + " has not been made");
            }
            monitor.progress((double) index / plannedShards(), () -> "checking the shards");
        }
        return problems;
    }

    List<String> problems(Map<String, String> checksums) throws IOException {
        List<String> problems = new ArrayList<>();
        for (Map.Entry<String, String> entry : checksums.entrySet()) {
            Path file = folder.resolve(entry.getKey());
            if (!Files.isRegularFile(file)) {
                problems.add(entry.getKey() + " is missing");
            } else if (!Digests.of(file).equals(entry.getValue())) {
                problems.add(entry.getKey() + " is damaged");
            }
        }
        return problems;
    }
}
