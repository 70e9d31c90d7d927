package org.perm2vec;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.ArrayTask;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.job.Cluster;
import org.perm2vec.internal.job.Recipe;
import org.perm2vec.internal.job.ResultOutput;
import org.perm2vec.internal.job.SimulationJob;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Sampling;

/**
 * Measures error rates, with the counts and the files of the {@code simulate} command. Immutable; each run opens its own hardware.
 */
public final class Simulation {
    private final SimulationJob job;

    private Simulation(SimulationJob job) {
        this.job = job;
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
        SimulationJob.Observer observer = new SimulationJob.Observer() {
            @Override
            public void finished(Point point) {
                progress.finished(rate(point));
            }
        };
        return job
                .run(Cluster.LOCAL, Simulation.class.getName(), new ProgressMonitor(progress), observer)
                .points()
                .stream()
                .map(this::rate)
                .toList();
    }

    private ErrorRate rate(Point point) {
        return new ErrorRate(point.summary(job.plan().experiment()));
    }

    SimulationJob job() {
        return job;
    }

    /** Each method takes the values of the command-line option of the same name, and has its default. A builder is for one thread. */
    public static final class Builder {
        private final Decoder.Builder decoder;
        private SnrSweep sweep = SnrSweep.at(1, 2, 3, 4, 5);
        private Sampling sampling = Sampling.PLAIN;
        private long errors = 300;
        private long maxWords = 10_000_000;
        private double maxSeconds = Double.POSITIVE_INFINITY;
        private double minFer;
        private ArrayTask task = ArrayTask.WHOLE;
        private @Nullable Path out;
        private @Nullable Path plot;
        private @Nullable String label;

        private Builder(Decoder.Builder decoder) {
            this.decoder = decoder;
        }

        /** The points, in decibels. */
        public Builder ebn0(double... decibels) {
            sweep = sweep.withPoints(decibels);
            return this;
        }

        /** "awgn", "rayleigh" or "bsc". */
        public Builder channel(String name) {
            sweep = new SnrSweep(name, sweep.ebn0());
            return this;
        }

        /** "plain" or "stratified". */
        public Builder sampling(String name) {
            sampling = Names.parse(Sampling.class, name, "--sampling");
            return this;
        }

        /** The wrong words at which a point ends. */
        public Builder errors(long count) {
            errors = count;
            return this;
        }

        public Builder maxWords(long count) {
            maxWords = count;
            return this;
        }

        /** The most time for one point. */
        public Builder maxSeconds(double seconds) {
            maxSeconds = seconds;
            return this;
        }

        /** No higher Eb/N0 follows a point with a lower FER than this. */
        public Builder minFer(double rate) {
            minFer = rate;
            return this;
        }

        /** "I/N": the part of job I, from 0, in an array of N. */
        public Builder shard(String part) {
            task = ArrayTask.parse(part);
            return this;
        }

        /** A .json, .csv or .txt file, whose work on the same experiment is carried on. */
        public Builder out(Path file) {
            out = file;
            return this;
        }

        /** An .svg, .png or .tex file. It needs JFreeChart and JFreeSVG on the class path. */
        public Builder plot(Path file) {
            plot = file;
            return this;
        }

        /** The curve's name in the files. */
        public Builder label(String text) {
            label = text;
            return this;
        }

        /** Checks the choices and loads the models. */
        public Simulation build() throws IOException {
            Recipe recipe = decoder.recipe();
            Function<DecoderSpec, Plan> planner = spec -> new Plan(
                    spec, sweep, recipe.seed(), sampling, errors, maxWords, maxSeconds, minFer, ArrayTask.WHOLE);
            return new Simulation(SimulationJob.of(recipe, planner, task, new ResultOutput(out, plot), label));
        }
    }
}
