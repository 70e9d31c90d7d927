package org.perm2vec.internal.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Values;
import org.perm2vec.internal.reproduce.Experiments;
import org.perm2vec.internal.reproduce.Report;
import org.perm2vec.internal.reproduce.Study;
import org.perm2vec.internal.request.HardwareChoice;
import org.perm2vec.internal.train.TrainOptions;
import picocli.CommandLine.Command;

@Command(name = "reproduce", description = "Measure the paper's table, figures and claims. The same command resumes.")
final class ReproduceCommand extends Subcommand {
    private static final Option<String> OUT =
            Option.declare("out=DIR", Values.TEXT, "reproduction").help("The folder for results, models and figures");
    private static final Option<Boolean> QUICK = Option.declare("quick", Values.SWITCH, false)
            .help("Every part in a few minutes, with wide intervals and barely trained study models");
    private static final Option<List<String>> ONLY = Option.declare("only=PART", Values.TEXT.list(), null)
            .help("Some of: table, compact, curves, top, cycles, spread, embedding, matrices, ablations");
    private static final Option<String> CODE = Option.declare("code=CODE", Values.TEXT, "bch:63,45")
            .help("The code of the last three parts, which train models");
    private static final Option<Long> SAMPLES =
            TrainOptions.SAMPLES.help("The budget of each of those models (default 10M)");
    private static final Option<Double> EFFORT = Option.declare("effort=X", Values.REAL.between(0.01, 1_000_000), 1.0)
            .help("Multiplies the errors and the words allowed at each point");
    private static final Option<Long> SEED = Options.SEED.byDefault(2021L);

    ReproduceCommand() {
        super(List.of(OUT, QUICK, ONLY, CODE, SAMPLES, EFFORT, SEED), Options.FOR_HARDWARE);
    }

    @Override
    int run() throws IOException {
        Path out = Path.of(choices.get(OUT));
        List<Study> studies = choices.find(ONLY)
                .map(names -> names.stream()
                        .map(name -> Names.parse(Study.class, name, "part"))
                        .toList())
                .orElse(List.of(Study.values()));
        Code studied = Codes.named(choices.get(CODE));
        Experiments.Effort base = choices.get(QUICK) ? Experiments.Effort.QUICK : Experiments.Effort.FULL;
        double factor = choices.get(EFFORT);
        Experiments.Effort effort = new Experiments.Effort(
                (long) (factor * base.errors()),
                factor * base.work(),
                choices.find(SAMPLES).orElse(base.samples()));
        HardwareChoice hardware = HardwareChoice.of(choices);
        terminal().note("running on " + hardware.openBackend(terminal()).describe());
        Experiments experiments = Experiments.in(out, effort, choices.get(SEED), hardware, terminal(), commandLine());
        Report report = new Report(experiments.method());
        for (Study study : studies) {
            study.run(experiments, report, studied);
        }
        String name = !choices.has(ONLY)
                ? "report"
                : "report-" + studies.stream().map(Names::of).collect(Collectors.joining("-"));
        AtomicFile.write(out.resolve(name + ".md"), report.markdown().getBytes(StandardCharsets.UTF_8));
        Json.write(out.resolve(name + ".json"), report.json());
        say("%s%nThe report and the figures are in %s", report.markdown(), out);
        emit(report::json);
        return 0;
    }
}
