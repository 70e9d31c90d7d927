package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.channel.ScaleEstimate;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.decode.DecodedWords;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.hardware.Hardware;
import org.perm2vec.internal.hardware.HardwareChoice;
import org.perm2vec.internal.io.Levels;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.RawFormat;
import org.perm2vec.internal.io.SoftValueChecks;
import org.perm2vec.internal.job.DecoderChoice;
import org.perm2vec.internal.job.InputDoubts;
import org.perm2vec.internal.job.LlrScale;
import org.perm2vec.internal.job.Recipe;
import org.perm2vec.internal.request.CodeRequest;
import org.perm2vec.internal.request.Readings;

/**
 * Decodes words of LLRs, ln(P(0) / P(1)), so a positive value means bit 0. Any number of threads may call it at once. Batches
 * of hundreds of words are far faster than single ones. Close it to release its threads and any GPU memory.
 */
public final class Decoder implements AutoCloseable {
    private final Recipe recipe;
    private final DecoderSpec spec;
    private final Code code;
    private final String description;
    private final List<String> notes;
    private final int chunk;
    private final Pool<Receiver> pool;
    private final AtomicLong outOfBudget = new AtomicLong();

    private Decoder(Recipe recipe) {
        this.recipe = recipe;
        Notes said = new Notes();
        spec = recipe.spec(List.of(), said);
        code = spec.code();
        Hardware hardware = recipe.hardware().open(spec, said);
        description = spec.label() + " on " + hardware.describe(spec);
        notes = said.lines();
        chunk = DecodedWords.chunk(hardware.backend(), code);
        pool = new Pool<>(Receiver.pool(spec, hardware));
    }

    /** Starts with the command line's defaults: five iterations of BP, and adaptive selection if the code has automorphisms. */
    public static Builder builder(LinearCode code) {
        return new Builder(code);
    }

    /** Decodes one word of n LLRs, on the calling thread. Infinities are allowed, and NaN is not. */
    public DecodedWord decode(float[] llr) {
        return decode(new float[][] {llr}).getFirst();
    }

    /** Decodes [words][n] LLRs, and returns the words in the same order. */
    public List<DecodedWord> decode(float[][] llr) {
        int n = code.length();
        List<DecodedWord> words = new ArrayList<>(llr.length);
        LlrScale.Converter converter = recipe.values().converter(code);
        Arrays.stream(llr)
                .limit(converter.estimate() == null ? 0 : ScaleEstimate.ENOUGH)
                .forEach(word -> converter.learn(word, word.length));
        pool.run(llr.length, chunk, spec.workPerWord(), (first, count) -> {
            float[] values = flatten(llr, first, count);
            converter.convert(values, values.length);
            return receiver -> {
                DecodedWords decoded = counted(receiver, values, count, first);
                byte[] bits = decoded.bits();
                return () -> IntStream.range(0, count)
                        .forEach(w -> words.add(new DecodedWord(
                                Arrays.copyOfRange(bits, w * n, (w + 1) * n),
                                decoded.codeword()[w],
                                decoded.certified()[w],
                                decoded.runs()[w])));
            };
        });
        return Collections.unmodifiableList(words);
    }

    private DecodedWords counted(Receiver receiver, float[] llr, int count, long first) {
        DecodedWords decoded = DecodedWords.of(receiver, code, llr, count, recipe.seed(), first);
        outOfBudget.addAndGet(decoded.searchesOutOfBudget());
        return decoded;
    }

    private float[] flatten(float[][] llr, int first, int count) {
        FloatBuffer flat = FloatBuffer.allocate(count * code.length());
        for (int w = first; w < first + count; w++) {
            if (llr[w].length != code.length()) {
                throw new BadInputException("word " + w + " has " + llr[w].length + " LLRs, and " + code.name()
                        + " needs " + code.length());
            }
            flat.put(llr[w]);
        }
        Buffers.requireNumbers(
                flat.array(), first, code.length(), recipe.values().levels());
        return flat.array();
    }

    /** Decodes LLRs [words, n] into the caller's buffers, with no object for each word. */
    public void decode(FloatBuffer llr, DecodedBatch out) {
        decode(llr, 0, out);
    }

    /** The same for a part of a stream. Random selection counts the words from {@code first}. */
    public void decode(FloatBuffer llr, long first, DecodedBatch out) {
        SoftWords words = new SoftWords(llr, code, recipe.values());
        out.requireRoom(code, words.count());
        pool.run(words.count(), chunk, spec.workPerWord(), (from, count) -> {
            float[] values = words.llr(from, count);
            return receiver -> out.writer(from, counted(receiver, values, count, first + from));
        });
    }

    /**
     * The warnings that the {@code decode} command would give on the first of these words: that they are bits, that they fit another bit order,
     * polynomial or sign far better, that they are not words of this code, or that their scale is not that of LLRs. Words in the wrong
     * convention decode to garbage without an error.
     */
    public List<String> doubts(FloatBuffer llr) {
        SoftWords words = new SoftWords(llr, code, recipe.values());
        Notes said = new Notes();
        InputDoubts doubts = new InputDoubts(spec, recipe.request(), recipe.values(), said);
        int sample = Math.min(words.count(), doubts.capacity());
        float[] given = Buffers.softValues(llr, 0, sample, code.length());
        doubts.seeGiven(given, sample);
        SoftValueChecks checks = new SoftValueChecks(code.length());
        checks.see(given, recipe.values().levels() == Levels.SIGNED ? sample : 0);
        checks.warnings("the input").forEach(warning -> said.note("warning: " + warning));
        pool.run(sample, chunk, 0, (first, count) -> {
            float[] values = words.llr(first, count);
            return receiver -> {
                DecodedWords decoded = DecodedWords.of(receiver, code, values, count, recipe.seed(), first);
                return () -> doubts.see(values, decoded);
            };
        });
        if (words.count() > 0) {
            doubts.tell();
        }
        return said.lines();
    }

    /** How many of the words decoded so far had a "near-ml" search that ran out of budget, and so may have a likelier codeword. */
    public long searchesOutOfBudget() {
        return outOfBudget.get();
    }

    /** What came up while it was built, such as why a GPU is not used. */
    public List<String> notes() {
        return notes;
    }

    /** Waits for the calls under way. Later ones throw IllegalStateException. */
    @Override
    public void close() {
        pool.close();
    }

    /** The decoder and its hardware. */
    @Override
    public String toString() {
        return description;
    }

    /** Each method takes the values of the command-line option of the same name. A builder is for one thread. */
    public static final class Builder {
        private final LinearCode code;
        private final List<Path> weights = new ArrayList<>();
        private String decoder = "bp";
        private @Nullable Integer iterations;
        private @Nullable String group;
        private @Nullable String select;
        private @Nullable Integer top;
        private @Nullable String post;
        private String backend = "auto";
        private int threads;
        private long seed = 1;

        private @Nullable Float scale;
        private String scorer = "auto";
        private List<Integer> devices = List.of();
        private LlrScale values = LlrScale.NONE;

        private Builder(LinearCode code) {
            this.code = code;
        }

        /** "bp", "wbp", "min-sum", "osd:T", "near-ml" or "algebraic". */
        public Builder decoder(String name) {
            decoder = name;
            return this;
        }

        /** The most iterations of one BP run. */
        public Builder iterations(int count) {
            iterations = count;
            return this;
        }

        /** The factor of "min-sum". */
        public Builder minSumScale(float factor) {
            scale = factor;
            return this;
        }

        /** "cyclic" or "affine": the permutations to select from. The default is "affine" for an extended BCH code alone. */
        public Builder group(String name) {
            group = name;
            return this;
        }

        /** "none", "random", "all", "gps", "compact" or "adaptive". */
        public Builder select(String name) {
            select = name;
            return this;
        }

        /** How many permutations "random", "gps" and "compact" run. */
        public Builder top(int count) {
            top = count;
            return this;
        }

        /** A second decoder, such as "osd:2", for the words that the first leaves uncertified. */
        public Builder post(String name) {
            post = name;
            return this;
        }

        /** Adds a trained model, in place of the bundled one of its kind. */
        public Builder weights(Path file) {
            weights.add(file);
            return this;
        }

        /** "auto", "cpu" or "cuda". CUDA needs JCuda and JCublas on the class path. */
        public Builder backend(String name) {
            backend = name;
            return this;
        }

        /** "auto", "cpu", "cublas" or "tornado": where a model runs. */
        public Builder scorer(String name) {
            scorer = name;
            return this;
        }

        /** The GPUs to use; all unless this is set. */
        public Builder devices(int... numbers) {
            devices = Arrays.stream(numbers).boxed().toList();
            return this;
        }

        /** "positive-zero", or "positive-one" or "sionna" if a positive value means bit 1. */
        public Builder llrSign(String sign) {
            values = new LlrScale(sign, values.sigma(), values.levels());
            return this;
        }

        /** The values are ±1 plus noise of this deviation, such as "0.7". With "auto", each call estimates it from its own values. */
        public Builder sigma(String deviation) {
            values = new LlrScale(values.sign(), deviation, values.levels());
            return this;
        }

        /** "bits" if the values are hard decisions, 0 or 1, or "uint8" if they are soft values from 0 to 255. Other formats are signed. */
        public Builder inFormat(String name) {
            values = values.with(
                    Names.parse(RawFormat.class, name, "--in-format").levels());
            return this;
        }

        /** The CPU threads, which calls under way share; all cores unless this is set. */
        public Builder threads(int count) {
            require(count >= 1, "--threads must be at least 1, not " + count);
            threads = count;
            return this;
        }

        /** Random selection is a function of this and of a word's place in its call. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        /**
         * Checks the choices and loads the models.
         *
         * @throws IllegalArgumentException if a choice cannot be met
         * @throws UncheckedIOException if a model file cannot be read
         */
        public Decoder build() {
            try {
                return new Decoder(recipe());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        Recipe recipe() throws IOException {
            CodeRequest request =
                    group == null ? code.request() : code.request().withGroup(group);
            Readings readings = group == null
                    ? code.readings()
                    : new Readings(Groups.choose(code.readings().code(), group), Optional::empty);
            return new Recipe(
                    request,
                    readings,
                    new DecoderChoice(
                            decoder,
                            iterations,
                            scale,
                            select,
                            top,
                            post,
                            List.copyOf(weights),
                            Models.readAll(weights)),
                    HardwareChoice.parse(backend, scorer, devices, threads),
                    seed,
                    values);
        }
    }
}
