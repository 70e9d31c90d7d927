package org.perm2vec.internal.dataset;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.perm2vec.internal.backend.Backend;

/** Makes shards: on this machine, or on a cluster that shares the folder. */
public interface ShardRunner {
    /**
     * Writes the files of each shard, and reports it once they are complete.
     *
     * @param progress learns of finished words, and may throw to stop the work
     */
    void write(DatasetPlan plan, Path folder, List<Integer> shards, IntConsumer progress, Consumer<Shard> finished)
            throws IOException;

    static ShardRunner local(Backend backend) {
        return (plan, folder, shards, progress, finished) ->
                new ShardWriter(plan, folder, backend, 0).write(shards, progress, finished);
    }
}
