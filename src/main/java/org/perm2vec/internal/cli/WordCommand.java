package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.RawFormat;
import org.perm2vec.internal.io.WordFile;
import org.perm2vec.internal.io.WordForm;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Values;
import org.perm2vec.internal.request.CodeRequest;

/** A command that turns a file of words into other words. */
abstract class WordCommand extends Subcommand {
    static final Option<String> IN = Option.declare("in=FILE", Values.TEXT, null)
            .help("The file to read: .npy, .npz, .mat, raw values, text or CSV. Give - for stdin");
    static final Option<Path> OUT =
            Options.OUT.help("The file to write: .npy, .csv, raw bytes (.bin) or text. Give - for stdout");

    private boolean transposed;

    /** The sections must hold {@link #IN} and {@link #OUT}. */
    WordCommand(Section... sections) {
        super(sections);
    }

    static boolean isStandardOutput(@Nullable Path file) {
        return file != null && file.toString().equals("-");
    }

    /** Refuses an output that would replace an input or another output. {@code report} may be null. */
    final void checkFiles(@Nullable Path report) throws IOException {
        Path out = choices.get(OUT);
        // With a named code there is no matrix file, so --transpose is about the file of words.
        transposed = choices.get(Options.TRANSPOSE)
                && choices.find(Options.CODE).filter(Codes::isName).isPresent();
        choices = transposed ? choices.with(Options.TRANSPOSE, null) : choices;
        require(
                Stream.of(json, isStandardOutput(out), isStandardOutput(report))
                                .filter(Boolean::booleanValue)
                                .count()
                        <= 1,
                "only one of --json, --out - and --report - can have stdout; write the others to files");
        Location input = Location.parse(choices.get(IN));
        List<Path> inputs = new ArrayList<>(CodeRequest.files(choices));
        inputs.add(input.isStandardInput() ? Path.of("/dev/stdin") : input.file());
        InputFiles.protect(out, inputs);
        if (report != null) {
            inputs.add(out);
            InputFiles.protect(report, inputs);
            require(
                    !report.toAbsolutePath()
                            .normalize()
                            .equals(out.toAbsolutePath().normalize()),
                    "--report and --out name the same file");
        }
    }

    final WordFile open(int width, boolean bits) throws IOException {
        RawFormat raw = choices.has(Options.IN_FORMAT) ? choices.get(Options.IN_FORMAT, RawFormat.class) : null;
        return new WordFile(Location.parse(choices.get(IN)), new WordForm(width, bits, raw, transposed), terminal());
    }
}
