package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;
import org.perm2vec.internal.base.BadInputException;

/** Checks on the files that a user names. */
public final class InputFiles {
    private InputFiles() {}

    public static void check(Path file) {
        require(Files.exists(file), "no such file: " + file);
        require(!Files.isDirectory(file), file + " is a folder, not a file");
        require(Files.isReadable(file), "no permission to read " + file);
    }

    /** Refuses an output that is one of the inputs, under whatever name or link. */
    public static void protect(Path output, Collection<Path> inputs) throws IOException {
        for (Path input : inputs) {
            if (Files.exists(output) && Files.exists(input) && Files.isSameFile(input, output)) {
                throw new BadInputException(
                        "the output " + output + " would replace the input " + input + "; choose another name");
            }
        }
    }

    /** The lower-case extension without its dot, or "". */
    public static String extension(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT) : "";
    }
}
