package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.ArrayTask;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.plot.ErrorRatePlot;
import org.perm2vec.internal.plot.Figure;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Results;
import org.perm2vec.internal.simulate.Sampling;
import org.perm2vec.internal.simulate.SegmentRunner;
import org.perm2vec.internal.simulate.Simulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Measure BER and FER against Eb/N0.")
final class SimulateCommand extends Subcommand {
    private static final String HEAD =
            " Eb/N0  Es/N0       words  errors  BER       95% interval         FER       95% interval"
                    + "         info BER     runs   words/s";
    private static final String ROW = "%6.2f %6.2f %11.0f %7.0f  %.3e [%.2e, %.2e] %.3e [%.2e, %.2e] %.3e %7.2f";
    private static final String COLUMNS =
            "ebn0_db esn0_db words word_errors ber ber_low ber_high fer fer_low fer_high info_ber mean_runs";

    @Mixin
    DecoderOptions options;

    @Mixin
    SharedOptions.Points points = new SharedOptions.Points("1:5:1");

    @Mixin
    SharedOptions.Budget budget = new SharedOptions.Budget(300, 10_000_000);

    @Mixin
    SharedOptions.Task task;

    @Mixin
    SharedOptions.Plot plot;

    @Option(names = "--sampling", paramLabel = "HOW")
    String sampling = "plain";

    @Option(names = "--out", paramLabel = "FILE")
    @Nullable
    Path out;

    @Option(names = "--label", paramLabel = "TEXT")
    @Nullable
    String label;

    @Override
    int run() throws IOException {
        Plan plan = plan();
        Path checkpoint = out == null ? null : AtomicFile.checkpointOf(out);
        Simulation simulation = new Simulation(plan, checkpoint);
        if (!simulation.points().isEmpty()) {
            terminal().note("resuming from " + checkpoint);
        }
        String name = label != null
                ? label
                : plan.spec().code().name() + " " + plan.spec().label();
        Results results;
        try (SegmentRunner runner = cluster().segments(plan.spec(), options.backend.choice(), terminal())) {
            printHead(plan, runner.describe());
            try {
                simulation.run(runner, terminal(), point -> printRow(plan, point));
            } finally {
                results = new Results(plan, simulation.points(), name, runner.describe(), commandLine());
                results.points().stream().filter(point -> !point.complete()).forEach(point -> printRow(plan, point));
                emit(results::toJson);
            }
        }
        if (out != null) {
            results.write(out);
            Files.deleteIfExists(AtomicFile.checkpointOf(out));
        }
        if (plot.file != null) {
            ErrorRatePlot.both(name, Curve.of(name, results.points())).write(plot.file);
        }
        return 0;
    }

    private Plan plan() throws IOException {
        if (out != null) {
            Results.check(out);
            InputFiles.protect(out, options.files());
        }
        if (plot.file != null) {
            Figure.check(plot.file);
            InputFiles.protect(plot.file, options.files());
        }
        List<Double> ebn0 = points.sweep().ebn0();
        ArrayTask job = ArrayTask.parse(task.shard);
        require(
                job.count() <= ebn0.size(),
                "--shard " + task.shard + " has more jobs than the " + ebn0.size() + " Eb/N0 values");
        SnrSweep sweep = new SnrSweep(points.channel, ebn0.subList(job.from(ebn0.size()), job.to(ebn0.size())));
        Sampling how = Names.parse(Sampling.class, sampling, "--sampling");
        return new Plan(options.spec(), sweep, options.seed.value, how, budget.errors, budget.maxWords);
    }

    private void printHead(Plan plan, String hardware) {
        Code code = plan.spec().code();
        if (json) {
            terminal().note("running on " + hardware);
        }
        say(
                "%s (n = %d, k = %d, %s matrix), %s, %s sampling, seed %d",
                code.name(), code.length(), code.k(), code.matrix(), plan.spec().label(), sampling, plan.seed());
        say("on %s", hardware);
        say("%s", HEAD + (plan.spec().boundsMl() ? "  ML FER >=" : ""));
    }

    private void printRow(Plan plan, Point point) {
        String remark =
                !point.complete() ? "  (partial)" : point.counts().words() >= plan.maxWords() ? "  (word limit)" : "";
        String bound = plan.spec().boundsMl() ? Text.format("  %.3e", point.mlBound()) : "";
        double speed = point.counts().words() / point.seconds();
        say("%s %9.0f%s%s", Json.format(point.toJson(plan), ROW, COLUMNS), speed, bound, remark);
    }
}
