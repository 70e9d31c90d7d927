package org.perm2vec.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.perm2vec.internal.job.ResultOutput;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.simulate.Merger;
import org.perm2vec.internal.simulate.Results;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "merge",
        header = "Add up the results of several simulations.",
        customSynopsis = "FILE... [OPTION]...",
        description = """
                Adds up results of 'simulate' that differ only in their seeds, their Eb/N0 values or their part of a \
                job array. It prints the joint error rates.""",
        footer = "perm2vec merge seed1.json seed2.json --out all.json --plot all.svg")
final class MergeCommand extends Subcommand {
    @Parameters(arity = "1..*", paramLabel = "FILE", description = "Results of one code and decoder.")
    List<Path> inputs = new ArrayList<>();

    MergeCommand() {
        super(Section.of(
                "Output",
                Options.OUT.help("Write the sum as .json, .csv, or .txt in AFF3CT's format"),
                Options.PLOT,
                Options.LABEL));
    }

    @Override
    int run() throws IOException {
        ResultOutput files = ResultOutput.of(choices);
        files.check(inputs);
        Merger merger = new Merger();
        for (Path input : inputs) {
            merger.add(input);
        }
        Results results = merger.results(choices.find(Options.LABEL).orElse(null), commandLine(), terminal());
        files.write(results, merger.history(), terminal());
        RateTable table = new RateTable(results.experiment(), terminal().out().width());
        // A default label starts with the code, which the head names itself.
        String decoder = results.label()
                .replaceFirst("^" + Pattern.quote(results.experiment().code() + " "), "");
        table.head(decoder, results.hardware()).forEach(line -> say("%s", line));
        results.points().forEach(point -> say("%s", table.row(point)));
        table.legend().ifPresent(line -> say("%s", line));
        emit(results::toJson);
        return 0;
    }
}
