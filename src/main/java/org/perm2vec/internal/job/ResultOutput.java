package org.perm2vec.internal.job;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.plot.ErrorRatePlot;
import org.perm2vec.internal.plot.Figure;
import org.perm2vec.internal.simulate.History;
import org.perm2vec.internal.simulate.ResultFile;
import org.perm2vec.internal.simulate.Results;

/** Where a result goes; null for nowhere. */
public record ResultOutput(@Nullable Path out, @Nullable Path plot) {
    public static ResultOutput of(Choices choices) {
        return new ResultOutput(
                choices.find(Options.OUT).orElse(null),
                choices.find(Options.PLOT).orElse(null));
    }

    /** Refuses what could not be written, before any work is done. */
    public void check(List<Path> inputs) throws IOException {
        if (out != null) {
            new ResultFile(out).check();
            InputFiles.protect(out, inputs);
        }
        if (plot != null) {
            try {
                Figure.check(plot);
            } catch (NoClassDefFoundError e) {
                throw new BadInputException(
                        "a plot needs org.jfree:jfreechart and org.jfree:org.jfree.svg on the class path", e);
            }
            InputFiles.protect(plot, inputs);
        }
    }

    public void write(Results results, History history, Monitor monitor) throws IOException {
        if (out != null) {
            new ResultFile(out).write(results, history, monitor);
        }
        if (plot != null) {
            ErrorRatePlot.both(results.curve().label(), results.curve()).write(plot);
        }
    }
}
