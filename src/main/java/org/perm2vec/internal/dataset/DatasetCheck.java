package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.base.Monitor;

/**
 * What is missing or damaged in a dataset.
 *
 * @param shards how many it should have; 0 if that is lost
 */
public record DatasetCheck(int shards, List<String> problems) {
    /** Refuses a folder that shows no sign of a dataset. */
    public static DatasetCheck of(Path folder, Monitor monitor) throws IOException {
        require(Files.isDirectory(folder), folder + " is not a dataset: there is no such folder");
        Optional<Manifest> spare = Manifest.spare(folder);
        Manifest manifest;
        try {
            manifest = Manifest.read(folder);
        } catch (Manifest.Unreadable e) {
            require(
                    spare.isPresent() || FolderListing.of(folder).hasShards(),
                    folder + " is not a dataset: " + e.getMessage());
            return new DatasetCheck(
                    spare.map(Manifest::plannedShards).orElse(0), List.of(String.valueOf(e.getMessage())));
        }
        List<String> problems = new ArrayList<>(manifest.check(true, monitor));
        if (spare.isPresent()
                && !manifest.shards.isEmpty()
                && spare.get().shards.equals(manifest.shards)) {
            String difference =
                    DatasetPlan.difference(manifest.settings(), spare.get().settings());
            if (difference != null) {
                problems.add(Manifest.NAME + " is damaged: it disagrees with its spare copy (" + difference + ")");
            }
        }
        if (problems.isEmpty() && Files.exists(folder.resolve(Journal.NAME))) {
            problems.add(Manifest.NAME + " does not list the last shards yet");
        }
        return new DatasetCheck(manifest.plannedShards(), problems);
    }
}
