package org.perm2vec.internal.io;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** An opened input with its kind of content. Pipes work too: formats that need to seek get a temporary copy. */
final class Input implements Closeable {
    final String source;
    final InputStream stream;
    final Content content;
    private final Location location;
    private @Nullable Path copy;

    Input(Location location) throws IOException {
        this.location = location;
        source = location.isStandardInput() ? "standard input" : location.file().toString();
        if (!location.isStandardInput()) {
            InputFiles.check(location.file());
        }
        stream = new BufferedInputStream(
                location.isStandardInput()
                        ? System.in
                        : new FileInputStream(location.file().toFile()),
                1 << 16);
        try {
            content = Content.of(source, Content.peek(stream));
        } catch (IOException | RuntimeException e) {
            stream.close();
            throw e;
        }
    }

    /** The content as a table, for .npy and .mat; see {@link MatTable} for the names. */
    Table table(List<String> usualNames, BiConsumer<Long, Long> checkShape) throws IOException {
        Path file = location.file();
        if (location.isStandardInput() || !Files.isRegularFile(file)) {
            file = Files.createTempFile("perm2vec", ".input");
            copy = file;
            Files.copy(stream, file, StandardCopyOption.REPLACE_EXISTING);
        }
        return content == Content.NPY
                ? new NpyTable(source, file, checkShape)
                : new MatTable(source, file, location.variable(), usualNames, checkShape);
    }

    @Override
    public void close() throws IOException {
        stream.close();
        if (copy != null) {
            Files.deleteIfExists(copy);
        }
    }
}
