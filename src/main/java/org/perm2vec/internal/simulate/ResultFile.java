package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Backup;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;

/**
 * A result on disk, with its {@link History}. A .json file holds both. A .csv or .txt file has that JSON beside it as
 * FILE.state, with its own SHA-256 in it.
 */
public record ResultFile(Path file) {
    private static final long MAX_BYTES = 1 << 28;

    /** What a file holds. */
    record Stored(Results results, History history) {}

    /** Refuses a file that {@link #write} could not write. */
    public void check() {
        require(
                List.of("json", "csv", "txt").contains(InputFiles.extension(file)),
                "cannot tell the format of " + file + "; end it in .json, .csv or .txt");
        AtomicFile.checkWritable(file);
    }

    Path state() {
        return file.resolveSibling(file.getFileName() + ".state");
    }

    /**
     * Reads the result and its history.
     *
     * @param unchanged whether to refuse a table that was edited or saved again. Its .state file still holds true work,
     *     but may differ from what the table shows.
     */
    Stored read(boolean unchanged) throws IOException {
        InputFiles.check(file);
        require(Files.size(file) <= MAX_BYTES, file + " is too large to be a result file");
        byte[] bytes = Files.readAllBytes(file);
        JsonNode root;
        if (new String(bytes, 0, Math.min(bytes.length, 64), StandardCharsets.UTF_8).matches("(?s)\ufeff?\\s*\\{.*")) {
            root = Json.parse(bytes, file.toString());
        } else {
            require(
                    Files.isRegularFile(state()),
                    file + " is not a JSON result, and has no " + state().getFileName()
                            + " beside it; 'simulate --out' writes one");
            root = Results.FORMAT.read(state());
            require(
                    !unchanged || root.path("sha256").asText().equals(Digests.of(bytes)),
                    file + " has changed since " + state() + " was written");
        }
        Results results = Results.fromJson(root, file.toString());
        return new Stored(
                results,
                root.has("state")
                        ? History.fromJson(
                                root.path("state"),
                                results.experiment(),
                                file + " is damaged: its state is not possible")
                        : History.EMPTY);
    }

    private static boolean isOf(Stored stored, Experiment experiment) {
        return Json.difference(
                        Experiment.identity(stored.results().experiment().settings()),
                        Experiment.identity(experiment.settings()))
                == null;
    }

    /** What the file holds, if it can be read. */
    private Optional<Stored> find(boolean unchanged) throws IOException {
        try {
            return Optional.of(read(unchanged));
        } catch (BadInputException _) {
            return Optional.empty();
        }
    }

    /** The work on this experiment that the file holds. It says why if the file cannot be read. */
    public History history(Experiment experiment, Monitor monitor) throws IOException {
        try {
            Stored stored = read(false);
            experiment
                    .otherDecoder(stored.results().experiment().settings())
                    .ifPresent(reason -> monitor.note("warning: " + file + " " + reason
                            + ". Its counts are not used, and the file is kept under another name"));
            return isOf(stored, experiment) ? stored.history() : History.EMPTY;
        } catch (BadInputException e) {
            if (Files.exists(file) && Files.size(file) > 0) {
                monitor.note("no work is taken from " + file + ": " + e.getMessage());
            }
            return History.EMPTY;
        }
    }

    /** The settings of the work that it holds, if it holds any that can be carried on. */
    public List<JsonNode> settings() throws IOException {
        return find(false).stream()
                .<JsonNode>map(stored -> stored.results().experiment().settings())
                .toList();
    }

    /**
     * Replaces the file. Its work on this experiment is carried over, and a file with anything else is kept beside it.
     */
    public void write(Results results, History history, Monitor monitor) throws IOException {
        Optional<Stored> old = find(true).filter(stored -> isOf(stored, results.experiment()));
        History all = old.map(stored -> stored.history().plus(history)).orElse(history);
        ObjectNode root = results.toJson().set("state", Json.value(all.snapshots()));
        String extension = InputFiles.extension(file);
        byte[] bytes = switch (extension) {
            case "csv" -> ResultTables.csv(results).getBytes(StandardCharsets.UTF_8);
            case "txt" -> ResultTables.trace(results).getBytes(StandardCharsets.UTF_8);
            default -> Json.bytes(root);
        };
        if (old.filter(ResultFile::isInHistory).isEmpty()) {
            Optional<Path> kept = Backup.before(file, bytes, monitor);
            if (kept.isPresent() && Files.isRegularFile(state())) {
                AtomicFile.write(new ResultFile(kept.get()).state(), Files.readAllBytes(state()));
            }
        }
        if (!extension.equals("json")) {
            Json.write(state(), root.put("sha256", Digests.of(bytes)));
        }
        AtomicFile.write(file, bytes);
    }

    /** Whether a simulation could bring each of its points back. A sum of several runs is not in the history. */
    private static boolean isInHistory(Stored stored) {
        return stored.results().points().stream()
                .allMatch(point -> point.sources().size() == 1
                        && stored.history()
                                .furthest(one -> one.ebn0Db() == point.ebn0Db()
                                        && one.words() >= point.counts().words())
                                .isPresent());
    }
}
