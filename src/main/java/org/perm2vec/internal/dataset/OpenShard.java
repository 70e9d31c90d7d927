package org.perm2vec.internal.dataset;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.perm2vec.internal.io.NpyWriter;

/** The files of a shard that is being written. Chunks may come from any thread in any order, and are hashed and written in order. */
final class OpenShard {
    private final DatasetPlan plan;
    private final Path folder;
    private final int index;
    private final int chunks;
    private final Consumer<Chunk> recycle;
    /** By the array's name. */
    private final Map<String, NpyWriter> writers = new HashMap<>();

    private final Map<Integer, Chunk> early = new HashMap<>();
    private final Map<String, String> checksums = new TreeMap<>();
    private int next;
    private long outOfBudget;

    OpenShard(DatasetPlan plan, Path folder, int index, int chunks, Consumer<Chunk> recycle) {
        this.plan = plan;
        this.folder = folder;
        this.index = index;
        this.chunks = chunks;
        this.recycle = recycle;
    }

    /** Takes chunk number {@code number}. The call that completes the shard puts its files in place. */
    synchronized void add(int number, Chunk chunk, int searchesOutOfBudget) throws IOException {
        outOfBudget += searchesOutOfBudget;
        early.put(number, chunk);
        for (Chunk due; (due = early.remove(next)) != null; next++) {
            for (DatasetPlan.Storage array : next == 0 ? plan.storages() : List.<DatasetPlan.Storage>of()) {
                Path file = folder.resolve(DatasetPlan.fileName(array.name(), index));
                writers.put(array.name(), new NpyWriter(file, array.type(), array.shape(plan.wordsIn(index))));
            }
            for (Map.Entry<String, NpyWriter> writer : writers.entrySet()) {
                writer.getValue().write(due.array(writer.getKey()));
            }
            recycle.accept(due);
        }
        if (next == chunks) {
            for (Map.Entry<String, NpyWriter> writer : writers.entrySet()) {
                checksums.put(
                        DatasetPlan.fileName(writer.getKey(), index),
                        writer.getValue().commit());
            }
            close();
        }
    }

    /** The shard, once every chunk has been added. */
    synchronized Shard whole() {
        return new Shard(index, plan.wordsIn(index), checksums, outOfBudget);
    }

    /** Removes the files unless they are complete. */
    synchronized void close() throws IOException {
        for (NpyWriter writer : writers.values()) {
            writer.close();
        }
    }
}
