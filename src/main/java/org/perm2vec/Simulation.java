package org.perm2vec;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.job.Cluster;
import org.perm2vec.internal.job.SimulationJob;
import org.perm2vec.internal.option.ArrayTask;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/**
 * Measures a decoder's error rates on random words, with the same counts and files as the {@code simulate} command. The
 * result at one Eb/N0 is called a point.
 *
 * <p>Threads may share a simulation. Each run opens its own hardware.
 */
public final class Simulation {
    private final Configuration given;
    private final SimulationJob job;
    private final AtomicBoolean hasRun = new AtomicBoolean();

    private Simulation(Configuration given) throws IOException {
        this.given = given;
        job = SimulationJob.of(given);
    }

    /**
     * Starts a simulation. The decoder's options are read when the simulation is built. The decoder's seed also seeds
     * the channel.
     */
    public static Builder builder(Decoder.Builder decoder) {
        return new Builder(decoder);
    }

    /**
     * Runs every point, on the calling thread and the workers.
     *
     * @throws java.util.concurrent.CancellationException if {@code progress} cancels; with {@link Builder#out}, the
     *     next run carries on
     */
    public List<ErrorRate> run(Progress progress) throws IOException {
        ProgressMonitor monitor = new ProgressMonitor(progress);
        // A user's decoder may have changed since the last run, so without a name each run is another experiment.
        SimulationJob fresh = hasRun.getAndSet(true) && job.plan().spec().isOwn() ? SimulationJob.of(given) : job;
        return fresh.run(Cluster.LOCAL, Simulation.class.getName(), monitor, monitor).points().stream()
                .map(ErrorRate::new)
                .toList();
    }

    /**
     * The curve's name in files and plots. Unless it was given, it names the code and the decoder, as in "bch:63,45
     * random+bp top 8".
     */
    public String label() {
        return job.label();
    }

    /** The decoder's part of the default {@link #label}, as in "random+bp top 8". */
    public String decoder() {
        return job.plan().spec().label();
    }

    /** What defines the experiment, as the JSON object "settings" of a result file. */
    public String settings() {
        return job.plan().experiment().settings().toString();
    }

    /**
     * Collects a simulation's options. Each method takes the values of the command-line option of the same name, and
     * has its default. A builder is for one thread.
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

        /** The Eb/N0 of each point, in decibels. */
        public Builder ebn0(double... decibels) {
            return set(Options.EBN0, Arrays.stream(decibels).boxed().toList());
        }

        /** The kind of channel: "awgn", "rayleigh" or "bsc". See {@link Channel#of}. */
        public Builder channel(String name) {
            return set(Options.CHANNEL, name);
        }

        /**
         * How words are drawn. "plain" takes them as the channel gives them. "stratified" is for low error rates: it
         * draws words by their number of channel errors, and weights the counts.
         */
        public Builder sampling(String name) {
            return set(Options.SAMPLING, Options.SAMPLING.check(name));
        }

        /** A point ends at this many wrong words. */
        public Builder errors(long count) {
            return set(Options.ERRORS, count);
        }

        /** A point also ends at this many words. */
        public Builder maxWords(long count) {
            return set(Options.MAX_WORDS, count);
        }

        /** A point also ends once it has had this much time, in all runs together. */
        public Builder maxSeconds(double seconds) {
            return set(Options.MAX_SECONDS, seconds);
        }

        /** Once a point has a frame error rate below this, the points at a higher Eb/N0 are left out. */
        public Builder minFer(double rate) {
            return set(Options.MIN_FER, rate);
        }

        /** Splits the work among several jobs. "I/N" does the part of job I among N, counted from 0. */
        public Builder shard(String part) {
            return set(Options.SHARD, ArrayTask.parse(part).toString());
        }

        /**
         * Writes the result to a .json, .csv or .txt file. If the file holds work on the same experiment, that work is
         * carried on.
         */
        public Builder out(Path file) {
            return set(Options.OUT, file);
        }

        /** Draws the result in an .svg, .png or .tex file. This needs JFreeChart and JFreeSVG on the class path. */
        public Builder plot(Path file) {
            return set(Options.PLOT, file);
        }

        /** The curve's name in the files. */
        public Builder label(String text) {
            return set(Options.LABEL, text);
        }

        /** Checks the choices and loads the models. */
        public Simulation build() throws IOException {
            return new Simulation(decoder.configuration(choices));
        }
    }
}
