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

@Command(
        name = "reproduce",
        header = "Measure the perm2vec paper's results again.",
        customSynopsis = "[OPTION]...",
        description = """
                Measures the table, the figures and the claims of the perm2vec paper again, and writes a report. The \
                paper's method is graph permutation selection (GPS). After an interruption, the same command \
                resumes.""",
        footer = {"perm2vec reproduce --quick", "perm2vec reproduce --only table,top --out report"})
final class ReproduceCommand extends Subcommand {
    private static final Option<String> OUT =
            Option.declare("out=DIR", Values.TEXT, "reproduction").help("The folder for results, models and figures");
    private static final Option<Boolean> QUICK = Option.declare("quick", Values.SWITCH, false)
            .help("Run every part in a few minutes. The intervals are then wide, and the models barely trained");
    private static final Option<List<String>> ONLY =
            Option.declare("only=PART", Values.TEXT.list(), null).help("""
            Run only these parts, separated by commas
            table  the paper's Table II
            compact  our compact ranker on the cells of that table
            curves  the error-rate curves of (31,16) and (63,36)
            top  the best 1, 5 and 10 permutations on (63,45)
            cycles  the 4-cycles of two forms of the matrix
            spread  how far the embeddings of permutations differ
            embedding  train a model with a smaller embedding
            matrices  train a model on the cycle-reduced matrix
            ablations  train models that each lack one part""");
    private static final Option<String> CODE =
            Option.declare("code=CODE", Values.TEXT, "bch:63,45").help("The code of embedding, matrices and ablations");
    private static final Option<Long> SAMPLES =
            TrainOptions.SAMPLES.help("The training samples of each model. Default: 10M");
    private static final Option<Double> EFFORT = Option.declare("effort=X", Values.REAL.between(0.01, 1_000_000), 1.0)
            .help("Multiply the errors and the words that each point may take by this");
    private static final Option<Long> SEED = Options.SEED.byDefault(2021L);

    ReproduceCommand() {
        super(
                Section.of("What to measure", QUICK, ONLY, OUT, EFFORT, SEED),
                Section.of("The parts that train models", CODE, SAMPLES),
                Section.HARDWARE);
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
