package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecodedWords;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.decode.OwnConstituent;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.decode.Unproven;
import org.perm2vec.internal.io.Levels;
import org.perm2vec.internal.io.SoftValueChecks;
import org.perm2vec.internal.job.InputWarnings;
import org.perm2vec.internal.job.LlrScale;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.request.CodeRequest;
import org.perm2vec.internal.request.HardwareChoice;

/**
 * Decodes received words. A word is given as LLRs, ln(P(0) / P(1)), so a positive value means bit 0.
 *
 * <p>Batches of hundreds of words are far faster than single ones. Any number of threads may call a decoder at once.
 * Close it to release its threads and any GPU memory.
 */
public final class Decoder implements AutoCloseable {
    static final String NO_POSTERIORS = "posterior LLRs need a decoder that was built with output(\"llr\")";

    private final Choices choices;
    private final Pool<Receiver> pool;
    private final Code code;

    private Decoder(Configuration given) {
        choices = given.choices();
        pool = new Pool<>(given, Decoders::of, Receiver::on);
        code = pool.code;
    }

    /**
     * Starts a decoder with the command line's defaults. Those are five iterations of belief propagation (BP), and
     * "adaptive" selection if the code has automorphisms. A polar code gets successive cancellation instead. A named
     * LDPC code gets one BP run of 50 iterations.
     */
    public static Builder builder(LinearCode code) {
        return new Builder(code);
    }

    /** Decodes one word of n LLRs, on the calling thread. Infinities are allowed, and NaN is not. */
    public DecodedWord decode(float[] llr) {
        return decode(new float[][] {llr}).getFirst();
    }

    /** Decodes [words][n] LLRs, and returns the words in the same order. */
    public List<DecodedWord> decode(float[][] llr) {
        int n = code.transmittedLength();
        List<DecodedWord> words = new ArrayList<>(llr.length);
        SoftWords given = new SoftWords(
                (values, first) -> flatten(llr, first, values), llr.length, n, pool.scale.converter(code));
        pool.run(llr.length, (first, count) -> {
            float[] values = given.llr(first, count);
            return receiver -> {
                DecodedWords decoded = decodeAndCount(receiver, values, count, first, true);
                byte[] bits = decoded.bits();
                float[] soft = decoded.posteriors() == null ? null : decoded.posteriors(pool.scale.negates());
                return () -> IntStream.range(0, count)
                        .forEach(w -> words.add(new DecodedWord(
                                Arrays.copyOfRange(bits, w * n, (w + 1) * n),
                                decoded.codeword()[w],
                                decoded.certified()[w],
                                decoded.runs()[w],
                                soft == null ? null : Arrays.copyOfRange(soft, w * n, (w + 1) * n))));
            };
        });
        return Collections.unmodifiableList(words);
    }

    private DecodedWords decodeAndCount(Receiver receiver, float[] llr, int count, long first, boolean certify) {
        DecodedWords decoded = DecodedWords.of(receiver, llr, count, choices.get(Options.SEED), first, certify);
        pool.outOfBudget.addAndGet(decoded.searchesOutOfBudget());
        return decoded;
    }

    private void flatten(float[][] llr, int first, float[] values) {
        FloatBuffer flat = FloatBuffer.wrap(values);
        for (int w = first; flat.hasRemaining(); w++) {
            if (llr[w].length != code.transmittedLength()) {
                throw new BadInputException("word " + w + " has " + llr[w].length + " LLRs, and " + code.name()
                        + " needs " + code.transmittedLength());
            }
            flat.put(llr[w]);
        }
    }

    /** Decodes LLRs [words, n] into the caller's buffers, with no object for each word. */
    public void decode(FloatBuffer llr, DecodedBatch out) {
        decode(llr, 0, out);
    }

    /**
     * Decodes a part of a longer stream of words into the caller's buffers.
     *
     * @param first the number of the first word in the stream. Random selection depends on each word's number.
     */
    public void decode(FloatBuffer llr, long first, DecodedBatch out) {
        decode(llr, first, out, true, _ -> {});
    }

    /**
     * As {@link #decode(FloatBuffer, long, DecodedBatch)}, but leaves {@code out.certified()} as it is. Proving that
     * words are certified can take many times as long as decoding them.
     *
     * @return an object that can give the proofs later, if they are wanted after all
     */
    public Certificates decodeWithoutCertificates(FloatBuffer llr, long first, DecodedBatch out) {
        List<Unproven> parts = new ArrayList<>();
        decode(llr, first, out, false, decoded -> parts.add(decoded.decisions()));
        return certificates(parts);
    }

    /**
     * As {@link #decodeWithoutCertificates}, and also fills {@code posteriors}, [words, n], with what
     * {@link DecodedWord#llr} would give.
     *
     * @throws IllegalStateException unless the decoder was built with {@code output("llr")}
     */
    public Certificates decodeWithPosteriors(FloatBuffer llr, DecodedBatch out, FloatBuffer posteriors) {
        if (pool.spec.softOutput().isEmpty()) {
            throw new IllegalStateException(NO_POSTERIORS);
        }
        int n = code.transmittedLength();
        Buffers.requireRoom(posteriors, Buffers.rows(llr, n, "llr"), n, "posteriors");
        FloatBuffer rest = posteriors.slice();
        List<Unproven> parts = new ArrayList<>();
        decode(llr, 0, out, false, decoded -> {
            rest.put(decoded.posteriors(pool.scale.negates()));
            parts.add(decoded.decisions());
        });
        return certificates(parts);
    }

    private Certificates certificates(List<Unproven> parts) {
        return new Certificates(
                pool.spec, pool.scale, HardwareChoice.of(choices).cpuThreads(), parts);
    }

    private void decode(FloatBuffer llr, long first, DecodedBatch out, boolean certify, Consumer<DecodedWords> then) {
        SoftWords words = new SoftWords(llr, code, pool.scale);
        out.requireRoom(code, words.count(), certify);
        // In Python, each collection of Java's garbage starts one of Python's too, so the large arrays are reused.
        Queue<byte[]> spare = new ConcurrentLinkedQueue<>();
        pool.run(words.count(), (from, count) -> {
            float[] values = words.llr(from, count);
            return receiver -> {
                DecodedWords decoded = decodeAndCount(receiver, values, count, first + from, certify);
                Runnable writer = out.writer(from, decoded, spare);
                return () -> {
                    writer.run();
                    words.reuse(values);
                    then.accept(decoded);
                };
            };
        });
    }

    /**
     * Checks the first of these words for common mistakes, and returns the warnings that the {@code decode} command
     * would give. Call it on words from another program, since words in the wrong convention decode to garbage without
     * an error.
     *
     * <p>It warns if the values are bits, if they are not words of this code, or if their scale is not that of LLRs. It
     * also warns if they fit another bit order, polynomial or sign far better.
     */
    public List<String> doubts(FloatBuffer llr) {
        SoftWords words = new SoftWords(llr, code, pool.scale);
        Notes notes = new Notes();
        InputWarnings warnings = new InputWarnings(pool.spec, choices, pool.scale, notes);
        int sample = Math.min(words.count(), warnings.capacity());
        float[] given = Buffers.softValues(llr, 0, sample, code.transmittedLength());
        warnings.seeGiven(given, sample);
        SoftValueChecks checks = new SoftValueChecks(code.transmittedLength());
        checks.see(given, pool.scale.levels() == Levels.SIGNED ? sample : 0);
        checks.warnings("the input").forEach(warning -> notes.note("warning: " + warning));
        pool.run(sample, (first, count) -> {
            float[] values = words.llr(first, count);
            return receiver -> {
                // The user's own decoder is not called for words that nobody asked it to decode.
                Receiver judge = pool.spec.isOwn() ? receiver.withoutRounds() : receiver;
                DecodedWords decoded = DecodedWords.of(judge, values, count, choices.get(Options.SEED), first, false);
                return () -> warnings.see(values, decoded);
            };
        });
        if (words.count() > 0) {
            warnings.tell();
        }
        return notes.lines();
    }

    /**
     * How many of the words decoded so far had a "near-ml" search that reached its limit of work. Such a word may have
     * a likelier codeword than the one that was returned.
     */
    public long searchesOutOfBudget() {
        return pool.outOfBudget.get();
    }

    /** Remarks from building the decoder, such as why a GPU is not used. */
    public List<String> notes() {
        return pool.notes;
    }

    /** Waits for the calls under way. Later ones throw IllegalStateException. */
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
     * Collects a decoder's options. A method with the name of a command-line option takes that option's values, which
     * docs/cli.md describes. A builder is for one thread.
     */
    public static final class Builder {
        private final LinearCode code;
        private final Map<Path, ParityCheck> graphs = new HashMap<>();
        private Choices choices = Choices.NONE;
        private @Nullable OwnDecoder own;

        private Builder(LinearCode code) {
            this.code = code;
        }

        private <T> Builder set(Option<T> option, T value) {
            Choices changed = choices.with(option, value);
            // The options that describe the input are checked at once, and the rest when the decoder is built.
            var _ = LlrScale.of(changed);
            choices = changed;
            return this;
        }

        private Builder add(Option<List<Path>> option, Path file) {
            return set(
                    option,
                    Stream.concat(choices.get(option).stream(), Stream.of(file)).toList());
        }

        /**
         * Chooses the constituent, which is the decoder that runs on each copy of a word.
         *
         * <ul>
         *   <li>"bp" is belief propagation, "wbp" is BP with trained weights, and "min-sum" is normalised min-sum.
         *   <li>"sc" is successive cancellation, and "scl:L" is its list decoder with a list of L.
         *   <li>"osd:T" is ordered-statistics decoding of order T.
         *   <li>"near-ml" searches for the maximum-likelihood codeword with bounded work.
         *   <li>"algebraic" is the hard-decision decoder of a BCH code.
         * </ul>
         */
        public Builder decoder(String name) {
            own = null;
            return set(Options.DECODER, name);
        }

        /** Makes a decoder of your own the constituent. Its default selection is "none". */
        public Builder decoder(OwnDecoder decoder) {
            own = decoder;
            return this;
        }

        /**
         * Names your own decoder in labels and files. Stored work is carried on only under the same name, and is
         * otherwise set aside. So change the name whenever the decoder or its weights change.
         */
        public Builder decoderName(String name) {
            return set(Options.DECODER_NAME, name);
        }

        /** Whether several threads may call your own decoder at once. By default they take turns. */
        public Builder threadSafe(boolean safe) {
            return set(Options.THREAD_SAFE, safe);
        }

        /** The most iterations of one BP run. */
        public Builder iterations(int count) {
            return set(Options.ITERATIONS, count);
        }

        /** The factor by which "min-sum" multiplies each check's messages. */
        public Builder minSumScale(float factor) {
            return set(Options.MIN_SUM_SCALE, factor);
        }

        /**
         * The order in which BP updates its checks. "flooding" updates all at once. "layered" takes the rows in turn,
         * and is for "bp" and "min-sum" only.
         */
        public Builder schedule(String name) {
            return set(Options.SCHEDULE, name);
        }

        /**
         * Adds a matrix for BP to run on, in place of the code's own. It has the columns of
         * {@link LinearCode#parityCheck}, and its rows must be checks of the code.
         */
        public Builder graph(Path file) {
            return add(Options.GRAPH, file);
        }

        /** As {@link #graph(Path)}, for a matrix [rows][columns] of 0 and 1. */
        public Builder graph(byte[][] matrix) {
            Path name = Path.of("array " + (choices.get(Options.GRAPH).size() + 1));
            graphs.put(name, LinearCode.matrixOf(matrix));
            return graph(name);
        }

        /** BP runs on the code's matrix without this row, decodeAndCount from 0. */
        public Builder dropCheck(int row) {
            return set(Options.DROP_CHECK, row);
        }

        /**
         * Asks for posterior LLRs, if it is "llr". One BP run then makes all its iterations on each word, and
         * {@link DecodedWord#llr} gives the result. The command line's other values, "codeword" and "message", change
         * nothing here.
         */
        public Builder output(String what) {
            return set(Options.OUTPUT, what);
        }

        /**
         * The permutations to select from: "cyclic", "affine" or "quasi-cyclic". The default is "cyclic" for a BCH
         * code, "affine" for an extended one, and "quasi-cyclic" for a named LDPC code.
         */
        public Builder group(String name) {
            return set(Options.GROUP, name);
        }

        /**
         * Chooses the selection, which decides on which copies of a word the constituent runs.
         *
         * <ul>
         *   <li>"none" runs it once, on the word as it is.
         *   <li>"random" takes {@link #top} permutations at random, and "all" takes every one.
         *   <li>"gps" takes the best {@link #top} by the model of the perm2vec paper (graph permutation selection).
         *   <li>"compact" does the same with a smaller and faster model.
         *   <li>"adaptive" runs permutations in rounds, and stops once the word is settled.
         *   <li>"greedy" builds {@link #top} permutations from the word, for successive cancellation.
         *   <li>"guess" uses no permutations. Where BP has failed, it guesses a few bits and runs BP again.
         * </ul>
         */
        public Builder select(String name) {
            return set(Options.SELECT, name);
        }

        /**
         * How many permutations "random", "gps", "compact" and "greedy" run, or the most runs that "guess" makes after
         * the first.
         */
        public Builder top(int count) {
            return set(Options.TOP, count);
        }

        /** A second decoder, such as "osd:2", for the words that the first leaves uncertified. */
        public Builder post(String name) {
            return set(Options.POST, name);
        }

        /** Adds a trained model, in place of the bundled one of its kind. */
        public Builder weights(Path file) {
            return add(Options.WEIGHTS, file);
        }

        /** Where words are decoded: "auto", "cpu" or "cuda". CUDA needs JCuda on the class path. */
        public Builder backend(String name) {
            return set(Options.BACKEND, name);
        }

        /** Where a trained model runs: "auto", "cpu", "cuda", "cublas" or "tornado". */
        public Builder scorer(String name) {
            return set(Options.SCORER, name);
        }

        /** The GPUs to use; all unless this is set. */
        public Builder devices(int... numbers) {
            return set(Options.DEVICES, Arrays.stream(numbers).boxed().toList());
        }

        /**
         * What a positive value means. It means bit 0 with "positive-zero", and bit 1 with "positive-one" or its
         * synonym "sionna".
         */
        public Builder llrSign(String sign) {
            return set(Options.LLR_SIGN, sign);
        }

        /**
         * Says that the input is not LLRs, but ±1 plus noise of this standard deviation, such as "0.7". With "auto",
         * each call estimates the deviation from its own values.
         */
        public Builder sigma(String deviation) {
            return set(Options.SIGMA, deviation);
        }

        /**
         * Says that the values are hard decisions of 0 or 1 ("bits"), or soft values from 0 to 255 ("uint8"). Any other
         * format leaves them signed values.
         */
        public Builder inFormat(String name) {
            return set(Options.IN_FORMAT, name);
        }

        /** The number of CPU threads, which concurrent calls share. The default is all cores. */
        public Builder threads(int count) {
            return set(Options.THREADS, Options.THREADS.check(count));
        }

        /** Seeds random selection, which depends only on the seed and on a word's number in its call. */
        public Builder seed(long value) {
            return set(Options.SEED, value);
        }

        /**
         * Checks the choices and loads the models.
         *
         * @throws IllegalArgumentException if a choice cannot be met
         * @throws UncheckedIOException if a model file cannot be read
         */
        public Decoder build() {
            try {
                return new Decoder(configuration(Choices.NONE));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        /** Reads the files, and joins these choices with those of a job that uses this decoder. */
        Configuration configuration(Choices job) throws IOException {
            require(
                    !choices.has(Options.GROUP) || !code.choices().has(Options.GROUP),
                    Options.GROUP + " was given for the code already");
            Choices ofCode = new CodeRequest(code.choices().plus(choices)).choices();
            Configuration read = Configuration.read(
                    Groups.chosen(code.code(), choices), ofCode.plus(choices).plus(job), graphs);
            return own == null ? read : read.with(new OwnConstituent.Given(own::decode, own.label()));
        }
    }
}
