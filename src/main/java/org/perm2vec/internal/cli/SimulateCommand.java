package org.perm2vec.internal.cli;

import java.io.IOException;
import java.util.List;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.job.SimulationJob;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Results;
import picocli.CommandLine.Command;

@Command(
        name = "simulate",
        header = "Measure error rates on a noisy channel.",
        customSynopsis = "--code CODE [OPTION]...",
        description = """
                Sends random codewords over a noisy channel, decodes them, and prints the bit and frame error rates \
                (BER and FER). Each signal-to-noise ratio Eb/N0 gives one point of the curve. With --out, the same \
                command resumes after an interruption.""",
        footer = {
            "perm2vec simulate --code bch:63,45 --select none --ebn0 2,4",
            "perm2vec simulate --code rm:3,7 --decoder sc --ebn0 1:3 --plot rm.svg"
        })
final class SimulateCommand extends Subcommand {
    SimulateCommand() {
        super(
                Section.CODE,
                Section.DECODER,
                Section.of("The channel", Options.EBN0, Options.CHANNEL, Options.SAMPLING, Options.SEED),
                Section.of("When to stop", Options.ERRORS, Options.MAX_WORDS, Options.MAX_SECONDS, Options.MIN_FER),
                new Section("Output", Options.FOR_RESULT),
                Section.HARDWARE.and(List.of(Options.SHARD)),
                Section.CONVENTIONS,
                Section.OWN_CODE);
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
