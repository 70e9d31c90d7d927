package org.perm2vec.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.plot.Figure;
import org.perm2vec.internal.plot.PlotOptions;
import org.perm2vec.internal.plot.ResultsFigure;
import org.perm2vec.internal.simulate.CurveFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "plot",
        description = "Draw result files, your own CSV files, AFF3CT traces and the Kaiserslautern ML curves.")
final class PlotCommand extends Subcommand {
    private static final Option<Path> OUT = Options.OUT.help("The picture: .svg, .png, or .tex for pgfplots");

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Results. Those of one experiment, or with one --label, form one curve.")
    List<Path> files = new ArrayList<>();

    PlotCommand() {
        super(Options.join(List.of(OUT), PlotOptions.ALL));
    }

    @Override
    int run() throws IOException {
        Path out = choices.get(OUT);
        Figure.check(out);
        InputFiles.protect(out, files);
        List<List<CurveFiles.StoredCurve>> sources = new ArrayList<>();
        for (Path file : files) {
            sources.add(CurveFiles.open(file));
        }
        ResultsFigure drawn = ResultsFigure.of(sources, choices, terminal());
        drawn.figure().write(out);
        say("wrote %s", out);
        emit(() -> Json.object().put("plot", out.toString()).put("curves", drawn.curves()));
        return 0;
    }
}
