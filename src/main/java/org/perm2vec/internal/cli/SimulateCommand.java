package org.perm2vec.internal.cli;

import java.io.IOException;
import java.util.Optional;
import org.perm2vec.Internals;
import org.perm2vec.Simulation;
import org.perm2vec.internal.job.SimulationJob;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Results;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Measure BER and FER against Eb/N0.")
final class SimulateCommand extends Subcommand {
    @Mixin
    DecoderOptions options;

    @Mixin
    SharedOptions.Points points = new SharedOptions.Points("1:5:1");

    @Mixin
    SharedOptions.Budget budget = new SharedOptions.Budget(300, 10_000_000);

    @Option(names = "--max-seconds", paramLabel = "S")
    double maxSeconds = Double.POSITIVE_INFINITY;

    @Option(names = "--min-fer", paramLabel = "X")
    double minFer;

    @Option(names = "--sampling", paramLabel = "HOW")
    String sampling = "plain";

    @Mixin
    SharedOptions.Task task;

    @Mixin
    ResultOptions files;

    @Override
    int run() throws IOException {
        Simulation.Builder builder = Simulation.builder(options.builder(terminal()))
                .ebn0(points.decibels(terminal()))
                .channel(points.channel)
                .sampling(sampling)
                .errors(budget.errors)
                .maxWords(budget.maxWords)
                .maxSeconds(maxSeconds)
                .minFer(minFer)
                .shard(task.shard);
        Optional.ofNullable(files.out).ifPresent(builder::out);
        Optional.ofNullable(files.plot.file).ifPresent(builder::plot);
        Optional.ofNullable(files.label).ifPresent(builder::label);
        SimulationJob job = Internals.job(builder.build());
        Internals.readings(options.code.open(terminal()))
                .messageWarning()
                .ifPresent(warning -> terminal().note("for the information-bit BER, " + warning));
        job.run(cluster(), commandLine(), terminal(), new Printer(job.plan()));
        return 0;
    }

    private final class Printer implements SimulationJob.Observer {
        private final String decoder;
        private final RateTable table;

        Printer(Plan plan) {
            decoder = plan.spec().label();
            table = new RateTable(plan.experiment(), terminal().out().width());
        }

        @Override
        public void started(String hardware) {
            if (json) {
                terminal().note("running on " + hardware);
            }
            table.head(decoder, hardware).forEach(line -> say("%s", line));
        }

        @Override
        public void finished(Point point) {
            say("%s", table.row(point));
        }

        @Override
        public void ended(Results results) {
            results.points().stream().filter(point -> !point.complete()).forEach(this::finished);
            table.legend().ifPresent(line -> say("%s", line));
            emit(results::toJson);
        }
    }
}
