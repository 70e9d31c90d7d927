package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.hardware.HardwareChoice;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.reproduce.Experiments;
import org.perm2vec.internal.reproduce.Report;
import org.perm2vec.internal.reproduce.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "reproduce", description = "Measure the paper's table, figures and claims. The same command resumes.")
final class ReproduceCommand extends Subcommand {
    @Mixin
    BackendOptions.WithScorer backendOptions;

    @Mixin
    SharedOptions.Seed seed = new SharedOptions.Seed(2021);

    @Option(names = "--out", paramLabel = "DIR")
    Path out = Path.of("reproduction");

    @Option(names = "--quick")
    boolean quick;

    @Option(names = "--only", split = ",", paramLabel = "PART")
    List<String> only = new ArrayList<>();

    @Option(names = "--code", paramLabel = "CODE")
    String code = "bch:63,45";

    @Option(names = "--samples", paramLabel = "N")
    @Nullable
    Long samples;

    @Option(names = "--effort", paramLabel = "X")
    double factor = 1;

    @Override
    int run() throws IOException {
        require(factor >= 0.01 && factor <= 1e6, "--effort must be between 0.01 and 1e6");
        List<Study> studies = only.isEmpty()
                ? List.of(Study.values())
                : only.stream()
                        .map(name -> Names.parse(Study.class, name, "part"))
                        .toList();
        Code studied = Codes.named(code);
        Experiments.Effort base = quick ? Experiments.Effort.QUICK : Experiments.Effort.FULL;
        Experiments.Effort effort = new Experiments.Effort(
                (long) (factor * base.errors()), factor * base.work(), samples != null ? samples : base.samples());
        HardwareChoice hardware = backendOptions.choice();
        terminal().note("running on " + hardware.openBackend(terminal()).describe());
        Experiments experiments = new Experiments(out, effort, seed.value, hardware, terminal(), commandLine());
        Report report = new Report(experiments.method());
        for (Study study : studies) {
            study.run(experiments, report, studied);
        }
        String name = only.isEmpty()
                ? "report"
                : "report-" + studies.stream().map(Names::of).collect(Collectors.joining("-"));
        AtomicFile.write(out.resolve(name + ".md"), report.markdown().getBytes(StandardCharsets.UTF_8));
        Json.write(out.resolve(name + ".json"), report.json());
        say("%s%nThe report and the figures are in %s", report.markdown(), out);
        emit(report::json);
        return 0;
    }
}
