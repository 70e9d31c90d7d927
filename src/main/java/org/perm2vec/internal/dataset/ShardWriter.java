package org.perm2vec.internal.dataset;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.decode.Hardware;

/**
 * Writes shards on this machine. The workers label chunks and also hash and write them, and go on to the next shard without waiting
 * for each other. Memory does not grow with the shard.
 */
public final class ShardWriter {
    private final DatasetPlan plan;
    private final Path folder;
    private final Backend backend;
    private final int firstWorker;
    private final Queue<Chunk> spare = new ConcurrentLinkedQueue<>();
    private final Set<OpenShard> open = new HashSet<>();

    /** Chunk {@code number} of a shard starts at word {@code first} of the dataset, with this many words left in the shard. */
    private record ChunkTask(OpenShard shard, int number, long first, int left) {}

    /** {@code firstWorker} chooses the GPU when several processes share a machine. */
    public ShardWriter(DatasetPlan plan, Path folder, Backend backend, int firstWorker) {
        this.plan = plan;
        this.folder = folder;
        this.backend = backend;
        this.firstWorker = firstWorker;
    }

    /** See {@link ShardRunner#write}. */
    public void write(List<Integer> shards, IntConsumer progress, Consumer<Shard> finished) throws IOException {
        // Only one thread can hash a shard, and a GPU labels faster than that. So each GPU worker gets its own shard.
        int abreast = backend instanceof CpuBackend ? 1 : Math.clamp(shards.size(), 1, backend.workers());
        int size = Math.min(
                plan.chunkWords(backend), Math.ceilDiv(plan.wordsIn(0), Math.ceilDiv(backend.workers(), abreast)));
        try (Workers<WordLabeller> workers = new Hardware(backend, Kernels.fastest())
                .workers(plan.code(), firstWorker, worker -> new WordLabeller(plan, worker, size))) {
            Iterator<ChunkTask> tasks = new Chunks(shards, abreast, size);
            workers.map(tasks, (labeller, task) -> run(labeller, task, size), task -> {
                // Tasks come back in order, so a shard is whole after its last one, whichever thread ended it.
                // Progress may stop the work, so the shard is recorded first.
                if (task.left() <= size) {
                    open.remove(task.shard());
                    finished.accept(task.shard().whole());
                }
                progress.accept(Math.min(size, task.left()));
            });
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        } finally {
            for (OpenShard shard : open) {
                shard.close();
            }
        }
    }

    /** A chunk of each of a few shards in turn. */
    private final class Chunks implements Iterator<ChunkTask> {
        private final Iterator<Integer> waiting;
        private final int abreast;
        private final int size;
        /** The next chunk of each shard in hand. */
        private final Deque<ChunkTask> due = new ArrayDeque<>();

        Chunks(List<Integer> shards, int abreast, int size) {
            waiting = shards.iterator();
            this.abreast = abreast;
            this.size = size;
        }

        @Override
        public boolean hasNext() {
            return !due.isEmpty() || waiting.hasNext();
        }

        @Override
        public ChunkTask next() {
            while (due.size() < abreast && waiting.hasNext()) {
                int index = waiting.next();
                OpenShard shard =
                        new OpenShard(plan, folder, index, Math.ceilDiv(plan.wordsIn(index), size), spare::add);
                open.add(shard);
                due.add(new ChunkTask(shard, 0, index * plan.shardWords(), plan.wordsIn(index)));
            }
            ChunkTask task = due.remove();
            if (task.left() > size) {
                due.add(new ChunkTask(task.shard(), task.number() + 1, task.first() + size, task.left() - size));
            }
            return task;
        }
    }

    private ChunkTask run(WordLabeller labeller, ChunkTask task, int size) {
        Chunk chunk =
                Objects.requireNonNullElseGet(spare.poll(), () -> Chunk.of(plan, size, ByteBuffer::allocateDirect));
        int outOfBudget = labeller.label(task.first(), Math.min(size, task.left()), chunk);
        try {
            task.shard().add(task.number(), chunk, outOfBudget);
            return task;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
