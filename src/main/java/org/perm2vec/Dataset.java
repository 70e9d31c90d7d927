package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.dataset.Chunk;
import org.perm2vec.internal.dataset.DatasetCheck;
import org.perm2vec.internal.dataset.DatasetPlan;
import org.perm2vec.internal.dataset.WordLabeller;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.Worker;
import org.perm2vec.internal.job.Cluster;
import org.perm2vec.internal.job.DatasetJob;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/**
 * An endless, numbered sequence of labelled words for training, as the {@code dataset} command makes it. By default a
 * word's labels say on which of its permutations the decoder succeeds.
 *
 * <p>The words can be written to a folder, or drawn into memory. Any number of threads may call a dataset at once.
 * Close it to release its threads and any GPU memory.
 */
public final class Dataset implements AutoCloseable {
    /**
     * One of the arrays that docs/formats.md describes.
     *
     * @param type NumPy's name for its elements, such as "&lt;f4"
     * @param width the number of elements for each word, or 0 for a one-dimensional array
     */
    public record Array(String name, String type, int width) {}

    private final Configuration given;
    private final Pool<WordLabeller> pool;
    private final DatasetPlan plan;

    private Dataset(Configuration given) {
        this.given = given;
        pool = new Pool<>(given, DatasetPlan::decoder, (worker, _) -> open(worker));
        plan = DatasetPlan.of(pool.spec, given.choices().with(Options.WORDS, 1L));
    }

    private WordLabeller open(Worker worker) {
        return new WordLabeller(plan, worker, plan.chunkWords(pool.hardware.backend()));
    }

    /**
     * Starts a dataset. The code, the constituent decoder, the hardware and the seed are read from {@code decoder} when
     * the dataset is built.
     */
    public static Builder builder(Decoder.Builder decoder) {
        return new Builder(decoder);
    }

    /** The code. The labels and the shortlists refer to its {@link LinearCode#permutation permutations}. */
    public LinearCode code() {
        return pool.linearCode();
    }

    /** The dataset's arrays, in the order in which {@link #draw} takes their buffers. */
    public List<Array> arrays() {
        return plan.storages().stream()
                .map(array -> new Array(array.name(), array.type(), array.width()))
                .toList();
    }

    /** How many permutations are labelled for each word. The labels are packed eight to a byte. */
    public int labelsPerWord() {
        return plan.labelsPerWord();
    }

    /** See {@link Decoder#notes}. */
    public List<String> notes() {
        return pool.notes;
    }

    /** As {@link Decoder#searchesOutOfBudget}, for the "ml" labels that {@link #draw} has given. */
    public long searchesOutOfBudget() {
        return pool.outOfBudget.get();
    }

    /**
     * Draws {@code count} words, from number {@code first} on. It fills one buffer for each of the {@link #arrays},
     * with the bytes that the dataset's files would hold.
     */
    public void draw(long first, int count, ByteBuffer... arrays) {
        List<DatasetPlan.Storage> storages = plan.storages();
        require(first >= 0 && count >= 0 && first + count >= 0, "the first word and the count cannot be negative");
        require(
                arrays.length == storages.size(),
                "give one buffer for each of "
                        + storages.stream().map(DatasetPlan.Storage::name).toList());
        for (int a = 0; a < arrays.length; a++) {
            Buffers.requireRoom(
                    arrays[a],
                    count,
                    storages.get(a).wordBytes(),
                    storages.get(a).name());
        }
        double work = plan.labelsPerWord() * pool.spec.constituent().work();
        pool.run(count, plan.chunkWords(pool.hardware.backend()), work, (from, size) -> labeller -> {
            Chunk drawn = Chunk.of(plan, size, ByteBuffer::allocate);
            pool.outOfBudget.addAndGet(labeller.label(first + from, size, drawn));
            return () -> IntStream.range(0, arrays.length)
                    .forEach(a -> arrays[a]
                            .slice()
                            .put(
                                    (int) (from * storages.get(a).wordBytes()),
                                    drawn.array(storages.get(a).name()).array()));
        });
    }

    /**
     * Makes a folder hold the first {@code words} words. If the folder exists, its dataset is resumed, repaired or
     * grown. The words are stored in groups of files, called shards.
     *
     * @param shard "0/1" to do all the work, or "I/N" to do the part of job I among N, counted from 0
     * @return whether the whole dataset exists afterwards, including other jobs' shards
     * @throws java.util.concurrent.CancellationException if {@code progress} cancels; finished shards are kept
     */
    public boolean write(Path folder, long words, String shard, Progress progress) throws IOException {
        Configuration job = given.with(Options.WORDS, words).with(Options.SHARD, shard);
        return DatasetJob.write(job, folder, Cluster.LOCAL, new ProgressMonitor(progress))
                .complete();
    }

    /** Lists what is missing or damaged in a dataset's folder. The list is empty if the dataset is sound. */
    public static List<String> check(Path folder, Progress progress) throws IOException {
        return List.copyOf(
                DatasetCheck.of(folder, new ProgressMonitor(progress)).problems());
    }

    /** Waits for the draws under way. Later ones throw IllegalStateException. */
    @Override
    public void close() {
        pool.close();
    }

    /** The decoder and its hardware. */
    @Override
    public String toString() {
        return pool.toString();
    }

    /**
     * Collects a dataset's options. Each method takes the values of the command-line option of the same name, and has
     * its default. A builder is for one thread.
     */
    public static final class Builder {
        private final Decoder.Builder decoder;
        private Choices choices = Choices.NONE;

        private Builder(Decoder.Builder decoder) {
            this.decoder = decoder;
        }

        private <T> Builder set(Option<T> option, T value) {
            Choices changed = choices.with(option, value);
            // The channel and its points are checked at once, and the rest when it is built.
            var _ = EbN0Grid.of(changed, Options.EBN0);
            choices = changed;
            return this;
        }

        /** The values of Eb/N0, in decibels. The words take them in turn. */
        public Builder ebn0(double... decibels) {
            return set(Options.EBN0, Arrays.stream(decibels).boxed().toList());
        }

        /** The kind of channel: "awgn", "rayleigh" or "bsc". See {@link Channel#of}. */
        public Builder channel(String name) {
            return set(Options.CHANNEL, name);
        }

        /** Which codewords are sent: "random" ones, or "zero" for the all-zero word. */
        public Builder codewords(String kind) {
            return set(Options.CODEWORDS, kind);
        }

        /**
         * What is labelled. "permutations" says whether the decoder succeeds on each permutation. "ml" gives each
         * word's decision by the "near-ml" decoder.
         */
        public Builder labels(String kind) {
            return set(Options.LABELS, kind);
        }

        /** Whether a word that arrives as a codeword, and so needs no decoding, is drawn again. */
        public Builder dropZeroSyndrome(boolean drop) {
            return set(Options.DROP_ZERO_SYNDROME, drop);
        }

        /** In the affine group, how many permutations are labelled for each word. See {@link Labeller#sweep}. */
        public Builder sweep(int count) {
            return set(Options.SWEEP, count);
        }

        /** The number of words in each of a folder's shards. */
        public Builder shardSize(long words) {
            return set(Options.SHARD_SIZE, words);
        }

        /** Checks the choices and finds the hardware. */
        public Dataset build() throws IOException {
            return new Dataset(decoder.configuration(choices));
        }
    }
}
