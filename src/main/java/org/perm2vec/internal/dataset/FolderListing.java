package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.option.Options;

/** The names in a dataset's folder. */
record FolderListing(Path folder, List<String> names) {
    private static final Pattern SHARD_FILE =
            Pattern.compile("(?:" + String.join("|", DatasetPlan.ALL_ARRAYS) + ")-(\\d{5})\\.npy");
    private static final Pattern SHARD_TEMPORARY = Pattern.compile("\\.[a-z0-9]+-(\\d{5})\\.npy\\..*");

    /** What is left when a user empties the folder, or a disk is mounted on it. */
    private static final Set<String> UNSEEN =
            Set.of(FolderLock.NAME, Manifest.SPARE, Journal.NAME, Proof.FOLDER, "lost+found");

    static FolderListing of(Path folder) throws IOException {
        if (!Files.exists(folder)) {
            return new FolderListing(folder, List.of());
        }
        require(
                Files.isDirectory(folder),
                folder + " is a file, and a dataset is a folder; choose another " + Options.OUT);
        try (Stream<Path> files = Files.list(folder)) {
            return new FolderListing(
                    folder,
                    files.map(file -> String.valueOf(file.getFileName())).toList());
        }
    }

    boolean isEmpty() {
        return names.stream().allMatch(name -> UNSEEN.contains(name) || name.endsWith(AtomicFile.SUFFIX));
    }

    boolean hasShards() {
        return names.stream().anyMatch(SHARD_FILE.asMatchPredicate());
    }

    /** The files that are named as a shard's are, by the shard's number. */
    SortedMap<Integer, List<String>> shardFiles() {
        return names.stream()
                .map(SHARD_FILE::matcher)
                .filter(Matcher::matches)
                .collect(Collectors.groupingBy(
                        name -> Integer.valueOf(name.group(1)),
                        TreeMap::new,
                        Collectors.mapping(Matcher::group, Collectors.toList())));
    }

    /** The size of the files that are being written, or that a killed run left. */
    long temporaryBytes() {
        return names.stream()
                .filter(name -> name.endsWith(AtomicFile.SUFFIX))
                .mapToLong(name -> folder.resolve(name).toFile().length())
                .sum();
    }

    /** Deletes what a killed run left, but not the files of shards that other jobs may be writing. */
    void clearTemporaries(int from, int to) throws IOException {
        for (String name : names) {
            Matcher shard = SHARD_TEMPORARY.matcher(name);
            boolean foreign = shard.matches()
                    && (Integer.parseInt(shard.group(1)) < from || Integer.parseInt(shard.group(1)) >= to);
            if (name.startsWith(".") && name.endsWith(AtomicFile.SUFFIX) && !foreign) {
                Files.deleteIfExists(folder.resolve(name));
            }
        }
    }
}
