package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.PermutationTable;
import org.perm2vec.internal.io.Format;
import org.perm2vec.internal.io.Integers;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;

/** A dataset's settings, and the checksums of the files that are complete. A shard exists once it is listed here. */
public final class Manifest {
    static final String NAME = "manifest.json";
    static final String MATRIX = "H.npy";
    static final String PERMUTATIONS = "permutations.npy";
    static final String ELEMENTS = "elements.npy";
    /** Version 2 labels shortlists. A dataset of a whole group is still written as version 1, which every release reads. */
    private static final Format FORMAT = new Format("perm2vec-dataset", 2);

    private final Path folder;
    private final String code;
    private final String matrix;
    private final JsonNode settings;
    final Map<String, String> files = new TreeMap<>();
    final NavigableMap<Integer, Shard> shards = new TreeMap<>();

    Manifest(Path folder, String code, String matrix, JsonNode settings) {
        this.folder = folder;
        this.code = code;
        this.matrix = matrix;
        this.settings = settings;
    }

    public static Manifest read(Path folder) throws IOException {
        Path file = folder.resolve(NAME);
        require(Files.isRegularFile(file), folder + " is not a dataset: it has no " + NAME);
        JsonNode root = FORMAT.read(file);
        Manifest manifest = new Manifest(
                folder, root.path("code").asText(), root.path("matrix").asText(), root.path("settings"));
        long words = manifest.settings.path("words").asLong();
        int size = manifest.settings.path("shard_size").asInt();
        require(
                words > 0 && size > 0 && Math.ceilDiv(words, size) <= DatasetPlan.MAX_SHARDS,
                file + " is damaged: its settings lack the sizes");
        // File names are derived, never taken from the manifest, so it cannot point outside its folder.
        List.of(MATRIX, manifest.shortlisted() ? ELEMENTS : PERMUTATIONS)
                .forEach(name ->
                        manifest.files.put(name, root.path("sha256").path(name).asText()));
        for (JsonNode node : root.path("shards")) {
            int index = node.path("index").asInt(-1);
            require(
                    index >= 0 && index < manifest.plannedShards(),
                    file + " is damaged: it lists a shard outside the dataset");
            Map<String, String> checksums = new TreeMap<>();
            DatasetPlan.arrays(manifest.shortlisted()).stream()
                    .map(array -> DatasetPlan.fileName(array, index))
                    .forEach(name ->
                            checksums.put(name, node.path("sha256").path(name).asText()));
            manifest.shards.put(index, new Shard(index, (int) Math.min(size, words - (long) index * size), checksums));
        }
        return manifest;
    }

    void write() throws IOException {
        ObjectNode root = new Format(FORMAT.name(), shortlisted() ? 2 : 1)
                .object()
                .put("code", code)
                .put("matrix", matrix)
                .put("complete", shards.size() == plannedShards());
        root.set("settings", settings);
        files.forEach(root.putObject("sha256")::put);
        ArrayNode list = root.putArray("shards");
        for (Shard shard : shards.values()) {
            new TreeMap<>(shard.checksums())
                    .forEach(list.addObject()
                            .put("index", shard.index())
                            .put("words", shard.words())
                            .putObject("sha256")::put);
        }
        Json.write(folder.resolve(NAME), root);
    }

    private boolean shortlisted() {
        return settings.has("sweep");
    }

    public JsonNode settings() {
        return settings;
    }

    public int plannedShards() {
        return (int) Math.ceilDiv(
                settings.path("words").asLong(), settings.path("shard_size").asLong());
    }

    /** The complete shards, in order. */
    public List<Shard> shards() {
        return List.copyOf(shards.values());
    }

    /** One array of a shard: "llr", "codewords", "ebn0", "labels" or "shortlists". */
    public Path file(String array, int shard) {
        return folder.resolve(DatasetPlan.fileName(array, shard));
    }

    /** The code, rebuilt from the dataset's own files. */
    public Code code() throws IOException {
        List<String> problems = problems(files);
        require(
                problems.isEmpty(),
                folder + ": " + String.join("; ", problems) + "; the command that made it repairs it");
        ParityCheck h = MatrixFiles.read(new Location(folder.resolve(MATRIX), null), "H");
        Code found = Codes.of(code, h, null);
        int unsent = h.n() - settings.path("n").asInt(h.n());
        if (shortlisted()) {
            found = Groups.choose(found, "affine");
        } else {
            Location table = new Location(folder.resolve(PERMUTATIONS), null);
            found = found.withPermutations(PermutationTable.of(h.n(), Integers.permutations(table, h.n())));
        }
        return new Code(
                code, matrix, h, found.encoder(), found.permutations(), found.distance(), found.structure(), unsent);
    }

    /** All that is missing or damaged; with {@code whole}, also the shards not yet made. */
    public List<String> check(boolean whole, Monitor monitor) throws IOException {
        List<String> problems = new ArrayList<>(problems(files));
        for (int index = 0; index < plannedShards(); index++) {
            Shard shard = shards.get(index);
            if (shard != null) {
                problems.addAll(problems(shard.checksums()));
            } else if (whole) {
                problems.add("shard " + index + " has not been made");
            }
            monitor.progress((double) index / plannedShards(), () -> "checking " + folder);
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
