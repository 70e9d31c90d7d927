package org.perm2vec.internal.dataset;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.io.NpyWriter;

/** Writes whole shards on this machine, with all workers of a back end on each. Memory does not grow with the shard. */
public final class ShardWriter implements AutoCloseable {
    private static final int MAX_CHUNK_VALUES = 1 << 21;

    private final DatasetPlan plan;
    private final Path folder;
    private final Workers<Labeller> workers;
    private final int chunkWords;

    /** {@code firstWorker} chooses the GPU when several processes share a machine. */
    public ShardWriter(DatasetPlan plan, Path folder, Backend backend, int firstWorker) {
        this.plan = plan;
        this.folder = folder;
        workers = new Workers<>(
                backend.workers(), worker -> new Labeller(plan, backend, firstWorker + worker), Labeller::close);
        chunkWords = Math.clamp(
                backend.batchPairs() / plan.labelsPerWord(),
                1,
                MAX_CHUNK_VALUES / plan.code().n());
    }

    /** {@code progress} learns of every few words, and may throw to abandon the shard. */
    public Shard write(int shard, IntConsumer progress) throws IOException {
        int words = plan.wordsIn(shard);
        int n = plan.code().length();
        long first = (long) shard * plan.shardWords();
        int size = Math.min(chunkWords, Math.ceilDiv(words, workers.count()));
        try (NpyWriter llr = new NpyWriter(file("llr", shard), NpyWriter.FLOAT32, words, n);
                NpyWriter codewords = new NpyWriter(file("codewords", shard), NpyWriter.UINT8, words, n);
                NpyWriter ebn0 = new NpyWriter(file("ebn0", shard), NpyWriter.FLOAT32, words);
                NpyWriter labels = new NpyWriter(file("labels", shard), NpyWriter.UINT8, words, plan.labelBytes());
                NpyWriter lists = plan.shortlist() == 0
                        ? null
                        : new NpyWriter(file("shortlists", shard), NpyWriter.INT32, words, plan.shortlist())) {
            workers.map(
                    LongStream.iterate(0, start -> start < words, start -> start + size)
                            .iterator(),
                    (labeller, start) -> labeller.label(first + start, (int) Math.min(size, words - start)),
                    chunk -> {
                        try {
                            llr.write(chunk.llr());
                            codewords.write(chunk.codewords());
                            ebn0.write(chunk.ebn0());
                            labels.write(chunk.labels());
                            if (lists != null) {
                                lists.write(chunk.shortlists());
                            }
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                        progress.accept(chunk.words());
                    });
            Map<String, String> checksums = new TreeMap<>();
            List<NpyWriter> writers = Stream.of(llr, codewords, ebn0, labels, lists)
                    .filter(Objects::nonNull)
                    .toList();
            for (int i = 0; i < writers.size(); i++) {
                checksums.put(
                        DatasetPlan.fileName(DatasetPlan.arrays(true).get(i), shard),
                        writers.get(i).commit());
            }
            return new Shard(shard, words, checksums);
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private Path file(String array, int shard) {
        return folder.resolve(DatasetPlan.fileName(array, shard));
    }

    @Override
    public void close() {
        workers.close();
    }
}
