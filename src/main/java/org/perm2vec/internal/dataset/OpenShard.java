package org.perm2vec.internal.dataset;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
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
    private final List<NpyWriter> writers = new ArrayList<>();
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
            for (int a = 0; a < due.arrays().size(); a++) {
                if (next == 0) {
                    DatasetPlan.Storage layout = plan.storages().get(a);
                    writers.add(
                            new NpyWriter(folder.resolve(name(a)), layout.type(), layout.shape(plan.wordsIn(index))));
                }
                writers.get(a).write(due.arrays().get(a));
            }
            recycle.accept(due);
        }
        if (next == chunks) {
            for (int a = 0; a < writers.size(); a++) {
                checksums.put(name(a), writers.get(a).commit());
            }
            close();
        }
    }

    /** The shard, once every chunk has been added. */
    synchronized Shard whole() {
        return new Shard(index, plan.wordsIn(index), checksums, outOfBudget);
    }

    private String name(int array) {
        return DatasetPlan.fileName(plan.arrays().get(array), index);
    }

    /** Removes the files unless they are complete. */
    synchronized void close() throws IOException {
        for (NpyWriter writer : writers) {
            writer.close();
        }
    }
}
