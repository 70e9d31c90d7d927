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
        header = "Draw error-rate curves.",
        customSynopsis = "FILE... --out FILE [OPTION]...",
        description = """
                Draws bit or frame error rates (BER or FER) against the signal-to-noise ratio Eb/N0. It reads \
                results of 'simulate', your own CSV files, the output of the AFF3CT simulator, and the \
                maximum-likelihood curves of the Kaiserslautern database.""",
        footer = "perm2vec plot plain.json ensemble.json --metric fer --out curves.svg")
final class PlotCommand extends Subcommand {
    private static final Option<Path> OUT = Options.OUT.help("The picture: .svg, .png, or .tex for pgfplots");

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description =
                    "The files to draw. Those of one experiment form one curve, and so do those with the same --label.")
    List<Path> files = new ArrayList<>();

    PlotCommand() {
        super(
                Section.of("Output", OUT),
                section("What to draw", "metric bounds uncoded normal-approximation size"),
                section("Texts", "label title xlabel ylabel"),
                new Section("Axes and layout", PlotOptions.ALL));
    }

    private static Section section(String heading, String names) {
        List<String> wanted = List.of(names.split(" ", -1));
        return new Section(
                heading,
                PlotOptions.ALL.stream()
                        .filter(option -> wanted.contains(option.name()))
                        .toList());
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
