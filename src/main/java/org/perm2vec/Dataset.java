package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.base.ArrayTask;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.dataset.DatasetCheck;
import org.perm2vec.internal.dataset.DatasetPlan;
import org.perm2vec.internal.dataset.WordDrawer;
import org.perm2vec.internal.job.Cluster;
import org.perm2vec.internal.job.DatasetJob;

/**
 * An endless, numbered sequence of labelled words, as the {@code dataset} command makes it. It can be written to a folder, or drawn into
 * memory. Any number of threads may call it at once. Close it to release its threads and any GPU memory.
 */
public final class Dataset implements AutoCloseable {
    /**
     * One of the arrays that docs/formats.md describes.
     *
     * @param type NumPy's name for its elements, such as "&lt;f4"
     * @param width the elements for each word; 0 for a vector, which has one
     */
    public record Array(String name, String type, int width) {}

    private final DatasetJob job;
    private final DatasetPlan plan;
    private final List<String> notes;
    private final int chunk;
    private final Pool<WordDrawer> pool;
    private final AtomicLong outOfBudget = new AtomicLong();

    private Dataset(DatasetJob job) {
        this.job = job;
        Notes said = new Notes();
        plan = job.plan(1, List.of(), said);
        Backend backend = job.recipe().hardware().openBackend(said);
        notes = said.lines();
        chunk = plan.chunkWords(backend);
        pool = new Pool<>(
                new Workers<>(backend.workers(), worker -> new WordDrawer(plan, backend, worker), WordDrawer::close));
    }

    /** Takes the code, the BP options, the hardware and the seed from {@code decoder} when the dataset is built. */
    public static Builder builder(Decoder.Builder decoder) {
        return new Builder(decoder);
    }

    /** The code with the permutations that the labels and the shortlists number. */
    public LinearCode code() {
        return new LinearCode(job.recipe().request(), plan.code());
    }

    /** In the order in which {@link #draw} takes them. */
    public List<Array> arrays() {
        List<DatasetPlan.Storage> storages = plan.storages();
        return IntStream.range(0, storages.size())
                .mapToObj(a -> new Array(
                        plan.arrays().get(a),
                        storages.get(a).type(),
                        storages.get(a).width()))
                .toList();
    }

    /** The permutations that are labelled for each word, eight to a byte. */
    public int labelsPerWord() {
        return plan.labelsPerWord();
    }

    /** See {@link Decoder#notes}. */
    public List<String> notes() {
        return notes;
    }

    /** As {@link Decoder#searchesOutOfBudget}, for the "ml" labels that {@link #draw} has given. */
    public long searchesOutOfBudget() {
        return outOfBudget.get();
    }

    /** Fills one buffer for each of the {@link #arrays} with the words from number {@code first} on, in the bytes of a shard. */
    public void draw(long first, int count, ByteBuffer... arrays) {
        List<DatasetPlan.Storage> storages = plan.storages();
        require(first >= 0 && count >= 0 && first + count >= 0, "the first word and the count cannot be negative");
        require(arrays.length == storages.size(), "give one buffer for each of " + plan.arrays());
        for (int a = 0; a < arrays.length; a++) {
            Buffers.requireRoom(
                    arrays[a], count, storages.get(a).wordBytes(), plan.arrays().get(a));
        }
        double work = 60.0 * plan.labelsPerWord() * plan.code().h().ones();
        pool.run(count, chunk, work, (from, size) -> drawer -> {
            WordDrawer.Drawn drawn = drawer.draw(first + from, size);
            outOfBudget.addAndGet(drawn.searchesOutOfBudget());
            return () -> IntStream.range(0, arrays.length)
                    .forEach(a -> Buffers.put(
                            arrays[a],
                            (int) (from * storages.get(a).wordBytes()),
                            drawn.arrays().get(a).array()));
        });
    }

    /**
     * Brings a folder to the first {@code words} words: makes, resumes, repairs or grows it.
     *
     * @param shard "I/N" for the part of job I, from 0, in an array of N; "0/1" for all of it
     * @return whether the whole dataset now exists, other jobs' shards included
     * @throws java.util.concurrent.CancellationException if {@code progress} cancels; finished shards are kept
     */
    public boolean write(Path folder, long words, String shard, Progress progress) throws IOException {
        return job.write(folder, words, ArrayTask.parse(shard), Cluster.LOCAL, new ProgressMonitor(progress))
                .summary()
                .complete();
    }

    /** What is missing or damaged in a folder; empty if it is sound. */
    public static List<String> check(Path folder, Progress progress) throws IOException {
        return List.copyOf(
                DatasetCheck.of(folder, new ProgressMonitor(progress)).problems());
    }

    /** Waits for the draws under way. Later ones throw IllegalStateException. */
    @Override
    public void close() {
        pool.close();
    }

    /** Each method takes the values of the command-line option of the same name, and has its default. A builder is for one thread. */
    public static final class Builder {
        private final Decoder.Builder decoder;
        private SnrSweep points = SnrSweep.at(1, 2, 3, 4, 5, 6, 7);
        private String codewords = "random";
        private String labels = "permutations";
        private boolean dropClean;
        private @Nullable Integer listed;
        private long shardSize = 65_536;

        private Builder(Decoder.Builder decoder) {
            this.decoder = decoder;
        }

        /** The words take these values, in decibels, in turn. */
        public Builder ebn0(double... decibels) {
            points = points.withPoints(decibels);
            return this;
        }

        /** "awgn", "rayleigh" or "bsc". */
        public Builder channel(String name) {
            points = new SnrSweep(name, points.ebn0());
            return this;
        }

        /** "random" or "zero". */
        public Builder codewords(String kind) {
            codewords = kind;
            return this;
        }

        /** "permutations", or "ml" for each word's near-ML decision. */
        public Builder labels(String kind) {
            labels = kind;
            return this;
        }

        /** Whether a word that needs no decoding is drawn again. */
        public Builder dropZeroSyndrome(boolean drop) {
            dropClean = drop;
            return this;
        }

        /** In the affine group, how many of the sweep's permutations are labelled. */
        public Builder sweep(int count) {
            listed = count;
            return this;
        }

        /** The words in each of a folder's shards. */
        public Builder shardSize(long words) {
            shardSize = words;
            return this;
        }

        DatasetJob job() throws IOException {
            return new DatasetJob(decoder.recipe(), points, codewords, labels, dropClean, listed, shardSize);
        }

        /** Checks the choices and finds the hardware. */
        public Dataset build() throws IOException {
            return new Dataset(job());
        }
    }
}
