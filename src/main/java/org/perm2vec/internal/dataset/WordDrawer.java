package org.perm2vec.internal.dataset;

import java.nio.ByteBuffer;
import java.util.List;
import org.perm2vec.internal.backend.Backend;

/** Draws any run of a dataset's words into memory, with the bytes that its shards would hold. */
public final class WordDrawer implements AutoCloseable {

    private final WordLabeller labeller;
    private final DatasetPlan plan;

    public WordDrawer(DatasetPlan plan, Backend backend, int worker) {
        this.plan = plan;
        labeller = new WordLabeller(plan, backend, worker, plan.chunkWords(backend));
    }

    /** {@code arrays} holds the bytes of each of {@link DatasetPlan#arrays}. */
    public record Drawn(List<ByteBuffer> arrays, int searchesOutOfBudget) {}

    public Drawn draw(long first, int count) {
        Chunk chunk = Chunk.of(plan, count, ByteBuffer::allocate);
        return new Drawn(chunk.arrays(), labeller.label(first, count, chunk));
    }

    @Override
    public void close() {
        labeller.close();
    }
}
