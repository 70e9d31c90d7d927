package org.perm2vec.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Share;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Finisher;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.InputFiles;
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
final class SimulateCommand extends Job {
    @Mixin
    DecoderOptions options;

    @Option(
            names = "--ebn0",
            order = 20,
            paramLabel = "DB",
            description = "Eb/N0 values: 2,4,6 or 1:7:0.5 (default 1:5:1).")
    String ebn0 = "1:5:1";

    @Option(
            names = "--errors",
            order = 21,
            paramLabel = "N",
            converter = Numbers.Count.class,
            description = "A point ends at this many wrong words (default 300)...")
    long errors = 300;

    @Option(
            names = "--max-words",
            order = 22,
            paramLabel = "N",
            converter = Numbers.Count.class,
            description = "...or at this many words (default 10M).")
    long maxWords = 10_000_000;

    @Option(
            names = "--sampling",
            order = 23,
            paramLabel = "HOW",
            description = "plain (default), or stratified for low error rates.")
    String sampling = "plain";

    @Option(
            names = "--out",
            order = 24,
            paramLabel = "FILE",
            description = "Write .json, .csv or AFF3CT's .txt, and resume from FILE.checkpoint.")
    @Nullable
    Path out;

    @Option(names = "--plot", order = 25, paramLabel = "FILE", description = "Draw the curves as .svg or .png.")
    @Nullable
    Path plot;

    @Option(names = "--label", order = 26, paramLabel = "TEXT", description = "The curve's name in files and plots.")
    @Nullable
    String label;

    @Option(
            names = "--shard",
            order = 27,
            paramLabel = "I/N",
            description = "Do only job I, from 0, of N that split the Eb/N0 values.")
    String shard = "0/1";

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
                : plan.recipe().code().name() + " " + plan.recipe().label();
        Results results;
        try (SegmentRunner runner = cluster().segments(plan.recipe(), options.hardware(), terminal())) {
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
        if (plot != null) {
            ErrorRatePlot.both(name, Curve.of(name, results.points())).write(plot);
        }
        return 0;
    }

    private Plan plan() throws IOException {
        if (out != null) {
            Results.check(out);
            InputFiles.protect(out, options.files());
        }
        if (plot != null) {
            Figure.check(plot);
            InputFiles.protect(plot, options.files());
        }
        List<Double> points = Numbers.decibels(ebn0);
        Share share = Share.parse(shard);
        BadInputException.require(
                share.count() <= points.size(),
                "--shard " + shard + " has more jobs than the " + points.size() + " Eb/N0 values");
        return new Plan(
                options.recipe(),
                points.subList(share.from(points.size()), share.to(points.size())),
                options.seed,
                Names.parse(Sampling.class, sampling, "--sampling"),
                errors,
                maxWords);
    }

    private void printHead(Plan plan, String hardware) {
        Code code = plan.recipe().code();
        if (json) {
            terminal().note("running on " + hardware);
        }
        say(
                "%s (n = %d, k = %d, %s matrix), %s, %s sampling, seed %d",
                code.name(), code.n(), code.k(), code.matrix(), plan.recipe().label(), sampling, plan.seed());
        say("on %s", hardware);
        say(
                "%6s %6s %11s %7s  %-9s %-20s %-9s %-20s %-9s %7s %9s%s",
                "Eb/N0",
                "Es/N0",
                "words",
                "errors",
                "BER",
                "95% interval",
                "FER",
                "95% interval",
                "info BER",
                "runs",
                "words/s",
                hasMlBound(plan) ? "  ML FER >=" : "");
    }

    private void printRow(Plan plan, Point point) {
        String remark =
                !point.complete() ? "  (partial)" : point.counts().words() >= plan.maxWords() ? "  (word limit)" : "";
        say(
                "%6.2f %6.2f %11d %7d  %.3e [%.2e, %.2e] %.3e [%.2e, %.2e] %.3e %7.2f %9.0f%s%s",
                point.ebn0Db(),
                Awgn.esn0Db(point.ebn0Db(), plan.recipe().code().rate()),
                point.counts().words(),
                point.counts().wordErrors(),
                point.ber().value(),
                point.ber().low(),
                point.ber().high(),
                point.fer().value(),
                point.fer().low(),
                point.fer().high(),
                point.informationBer(),
                point.meanRuns(),
                point.counts().words() / point.seconds(),
                hasMlBound(plan) ? String.format(Locale.ROOT, "  %.3e", point.mlBound()) : "",
                remark);
    }

    private static boolean hasMlBound(Plan plan) {
        return plan.recipe().finisher().kind() == Finisher.Choice.Kind.OSD;
    }
}
