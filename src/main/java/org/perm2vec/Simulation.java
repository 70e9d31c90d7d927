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
 * Measures error rates, with the counts and the files of the {@code simulate} command. Threads may share it; each run opens its own hardware.
 */
public final class Simulation {
    private final Configuration given;
    private final SimulationJob job;
    private final AtomicBoolean hasRun = new AtomicBoolean();

    private Simulation(Configuration given) throws IOException {
        this.given = given;
        job = SimulationJob.of(given);
    }

    /** The decoder's options are read when the simulation is built. Its seed also seeds the channel. */
    public static Builder builder(Decoder.Builder decoder) {
        return new Builder(decoder);
    }

    /**
     * Runs every point, on the calling thread and the workers.
     *
     * @throws java.util.concurrent.CancellationException if {@code progress} cancels; with {@link Builder#out}, the next run carries on
     */
    public List<ErrorRate> run(Progress progress) throws IOException {
        ProgressMonitor monitor = new ProgressMonitor(progress);
        // A user's decoder may have changed since the last run, so without a name each run is another experiment.
        SimulationJob fresh = hasRun.getAndSet(true) && job.plan().spec().isOwn() ? SimulationJob.of(given) : job;
        return fresh.run(Cluster.LOCAL, Simulation.class.getName(), monitor, monitor).points().stream()
                .map(ErrorRate::new)
                .toList();
    }

    /** The curve's name in files and plots. Unless it was given, it names the code and the decoder, as in "bch:63,45 random+bp top 8". */
    public String label() {
        return job.label();
    }

    /** The decoder's part of that default, as in "random+bp top 8". */
    public String decoder() {
        return job.plan().spec().label();
    }

    /** What defines the experiment, as the JSON object "settings" of a result file. */
    public String settings() {
        return job.plan().experiment().settings().toString();
    }

    /** Each method takes the values of the command-line option of the same name, and has its default. A builder is for one thread. */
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

        /** The points, in decibels. */
        public Builder ebn0(double... decibels) {
            return set(Options.EBN0, Arrays.stream(decibels).boxed().toList());
        }

        /** "awgn", "rayleigh" or "bsc". */
        public Builder channel(String name) {
            return set(Options.CHANNEL, name);
        }

        /** "plain" or "stratified". */
        public Builder sampling(String name) {
            return set(Options.SAMPLING, Options.SAMPLING.check(name));
        }

        /** The wrong words at which a point ends. */
        public Builder errors(long count) {
            return set(Options.ERRORS, count);
        }

        public Builder maxWords(long count) {
            return set(Options.MAX_WORDS, count);
        }

        /** The most time for one point. */
        public Builder maxSeconds(double seconds) {
            return set(Options.MAX_SECONDS, seconds);
        }

        /** No higher Eb/N0 follows a point with a lower FER than this. */
        public Builder minFer(double rate) {
            return set(Options.MIN_FER, rate);
        }

        /** "I/N": the part of job I, from 0, in an array of N. */
        public Builder shard(String part) {
            return set(Options.SHARD, ArrayTask.parse(part).toString());
        }

        /** A .json, .csv or .txt file, whose work on the same experiment is carried on. */
        public Builder out(Path file) {
            return set(Options.OUT, file);
        }

        /** An .svg, .png or .tex file. It needs JFreeChart and JFreeSVG on the class path. */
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
