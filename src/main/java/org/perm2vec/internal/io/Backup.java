package org.perm2vec.internal.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.perm2vec.internal.base.Monitor;

/** Keeps a file that took long to make when another takes its name. */
public final class Backup {
    private Backup() {}

    /**
     * Copies the file to FILE.old-1, or the next free number, unless it is absent, empty or the same as its
     * replacement. That ending keeps the copy out of patterns such as *.json.
     */
    public static Optional<Path> before(Path file, byte[] replacement, Monitor monitor) throws IOException {
        if (!Files.exists(file)
                || Files.size(file) == 0
                || (Files.size(file) == replacement.length && Arrays.equals(Files.readAllBytes(file), replacement))) {
            return Optional.empty();
        }
        Path copy = underNextName(file, Files::copy);
        // The original is about to go.
        try (FileChannel written = FileChannel.open(copy)) {
            written.force(false);
        }
        monitor.note(file + " held other work, which is kept as " + copy);
        return Optional.of(copy);
    }

    /** Renames a file or a folder to NAME.old-1, or the next free number, and returns its new name. */
    public static Path moveAside(Path path) throws IOException {
        return underNextName(path, Files::move);
    }

    private interface Transfer {
        Path apply(Path from, Path to) throws IOException;
    }

    private static Path underNextName(Path path, Transfer transfer) throws IOException {
        for (int number = 1; ; number++) {
            try {
                return transfer.apply(path, path.resolveSibling(path.getFileName() + ".old-" + number));
            } catch (FileAlreadyExistsException _) {
                // The next number may be free.
            }
        }
    }
}
