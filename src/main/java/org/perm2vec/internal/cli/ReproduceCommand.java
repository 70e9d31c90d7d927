package org.perm2vec.internal.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.decode.HardwareChoice;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.reproduce.Laboratory;
import org.perm2vec.internal.reproduce.Report;
import org.perm2vec.internal.reproduce.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "reproduce", description = "Measure the paper's table, figures and claims. The same command resumes.")
final class ReproduceCommand extends Job {
    @Mixin
    BackendOptions backendOptions;

    @Option(
            names = "--out",
            order = 1,
            paramLabel = "DIR",
            description = "The folder for results, models and figures (default reproduction).")
    Path out = Path.of("reproduction");

    @Option(
            names = "--quick",
            order = 2,
            description = "Every part in a few minutes, with wide intervals and barely trained study models.")
    boolean quick;

    @Option(
            names = "--only",
            order = 3,
            split = ",",
            paramLabel = "PART",
            description = "Some of: table, compact, curves, top, cycles, embedding, matrices, ablations.")
    List<String> only = new ArrayList<>();

    @Option(
            names = "--code",
            order = 4,
            paramLabel = "CODE",
            description = "The code of the last three parts, which train models (default bch:63,45).")
    String code = "bch:63,45";

    @Option(
            names = "--samples",
            order = 5,
            paramLabel = "N",
            converter = Numbers.Count.class,
            description = "The budget of each of those models (default 10M).")
    @Nullable
    Long samples;

    @Option(
            names = "--effort",
            order = 6,
            paramLabel = "X",
            description = "Multiplies the errors and the words allowed at each point (default 1).")
    double factor = 1;

    @Option(names = "--seed", order = 799, paramLabel = "N", description = "Default 2021.")
    long seed = 2021;

    @Option(
            names = "--scorer",
            order = 801,
            paramLabel = "NAME",
            description = "auto (default), cpu, cublas or tornado.")
    String scorer = "auto";

    @Override
    int run() throws IOException {
        BadInputException.require(factor >= 0.01 && factor <= 1e6, "--effort must be between 0.01 and 1e6");
        List<Study> studies = only.isEmpty()
                ? List.of(Study.values())
                : only.stream()
                        .map(name -> Names.parse(Study.class, name, "part"))
                        .toList();
        Code studied = Codes.named(code);
        Laboratory.Effort base = quick ? Laboratory.Effort.QUICK : Laboratory.Effort.FULL;
        Laboratory.Effort effort = new Laboratory.Effort(
                (long) (factor * base.errors()), factor * base.work(), samples != null ? samples : base.samples());
        HardwareChoice hardware = backendOptions.choice(scorer);
        terminal().note("running on " + hardware.openBackend(terminal()).describe());
        Laboratory lab = new Laboratory(out, effort, seed, hardware, terminal(), commandLine());
        Report report = new Report();
        for (Study study : studies) {
            study.run(lab, report, studied);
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
