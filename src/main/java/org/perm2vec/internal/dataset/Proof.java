package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.option.Options;

/** Shows that the shards in a folder with no manifest at all are a plan's own, by making each again beside them. */
record Proof(DatasetPlan plan, Path folder, Monitor monitor) {
    static final String FOLDER = ".proof";

    /** The shards whose files have the right sizes. Refuses files that no run of the plan could have left. */
    List<Integer> candidates(FolderListing contents) throws IOException {
        List<Integer> whole = new ArrayList<>();
        for (Map.Entry<Integer, List<String>> shard : contents.shardFiles().entrySet()) {
            Map<String, Long> sizes = shard.getKey() < plan.shards() ? plan.fileSizes(shard.getKey()) : Map.of();
            int right = 0;
            for (String name : shard.getValue()) {
                long size = Files.size(folder.resolve(name));
                long expected = sizes.getOrDefault(name, -1L);
                require(size <= expected, foreign(name));
                right += size == expected ? 1 : 0;
            }
            if (right == sizes.size()) {
                whole.add(shard.getKey());
            }
        }
        require(
                !whole.isEmpty(),
                folder + " is not empty and has no usable " + Manifest.NAME
                        + ", nor a whole shard of this command; choose another " + Options.OUT);
        return whole;
    }

    /** Adds them to the manifest. Nothing in the folder changes. */
    void prove(List<Integer> shards, ShardRunner runner, Manifest manifest) throws IOException {
        monitor.note("proving that the " + shards.size() + " shards in " + folder
                + " are this command's, by making them again");
        clear();
        Path scratch = Files.createDirectory(folder.resolve(FOLDER));
        IntConsumer progress = _ -> {
            monitor.progress((double) manifest.shards.size() / shards.size(), () -> "proving the shards");
            Stopping.check();
        };
        try {
            Stopping.during(
                    monitor::cancelled,
                    () -> runner.write(plan, scratch, shards, progress, shard -> {
                        shard.checksums()
                                .forEach((name, digest) -> compare(scratch.resolve(name), folder.resolve(name)));
                        manifest.shards.put(shard.index(), shard);
                    }));
        } catch (CancellationException _) {
            throw new CancellationException(folder + " is as it was");
        } finally {
            clear();
        }
    }

    private void compare(Path made, Path found) {
        try {
            require(Files.mismatch(made, found) < 0, foreign(String.valueOf(found.getFileName())));
            Files.delete(made);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String foreign(String name) {
        return folder + " has no usable " + Manifest.NAME + ", and " + name
                + " is not what this command makes. Repeat the command that made it,"
                + " choose another " + Options.OUT + ", or delete that file if it is damaged";
    }

    /** Removes the scratch folder, which a killed run may also have left. */
    void clear() throws IOException {
        Path scratch = folder.resolve(FOLDER);
        if (Files.isDirectory(scratch, LinkOption.NOFOLLOW_LINKS)) {
            for (String name : FolderListing.of(scratch).names()) {
                Files.delete(scratch.resolve(name));
            }
            Files.delete(scratch);
        }
    }
}
