package org.perm2vec.internal.cli;

import java.io.IOException;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.job.SimulationJob;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Results;
import picocli.CommandLine.Command;

@Command(name = "simulate", description = "Measure BER and FER against Eb/N0.")
final class SimulateCommand extends Subcommand {
    SimulateCommand() {
        super(
                Options.FOR_CODE,
                Options.FOR_CONSTITUENT,
                Options.FOR_ENSEMBLE,
                Options.FOR_SIMULATION,
                Options.FOR_RESULT,
                Options.FOR_HARDWARE);
    }

    @Override
    int run() throws IOException {
        SimulationJob job = SimulationJob.of(Configuration.read(code(), choices));
        warnOfMessages("for the information-bit BER, ");
        RateTable table =
                new RateTable(job.plan().experiment(), terminal().out().width());
        job.run(cluster(), commandLine(), terminal(), new SimulationJob.Observer() {
            @Override
            public void started(String hardware) {
                if (json) {
                    terminal().note("running on " + hardware);
                }
                table.head(job.plan().spec().label(), hardware).forEach(line -> say("%s", line));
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
        });
        return 0;
    }
}
