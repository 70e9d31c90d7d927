package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.GZIPInputStream;

/**
 * An opened input with its kind of content. Pipes and gzip work too: formats that need to seek get a temporary copy.
 */
final class Input implements Closeable {
    /** The most that is copied, and so the largest .mat or .npz that can come from a pipe or from gzip. */
    private static final long MAX_COPY = 1L << 30;

    /** Enough for any magic number. */
    private static final int LEAST_HEAD = 8;

    private static final int PAUSE_MILLIS = 30;

    final String source;
    final InputStream stream;
    final Content content;

    /** Whether it is a pipe or a device, whose writer may pause. */
    final boolean live;

    private final Location location;
    private final boolean compressed;
    private final List<Path> copies = new ArrayList<>();
    private volatile boolean waiting;

    Input(Location location) throws IOException {
        this.location = location;
        source = location.isStandardInput() ? "standard input" : location.file().toString();
        if (!location.isStandardInput()) {
            InputFiles.check(location.file());
        }
        live = location.isStandardInput() || !Files.isRegularFile(location.file());
        InputStream bytes = new BufferedInputStream(
                watched(
                        location.isStandardInput()
                                ? System.in
                                : new FileInputStream(location.file().toFile())),
                1 << 16);
        try {
            byte[] head = peek(bytes);
            compressed = Content.isGzip(head);
            stream = compressed
                    ? new BufferedInputStream(new Unpacking(source, () -> new GZIPInputStream(bytes, 1 << 16)), 1 << 16)
                    : bytes;
            content = Content.of(source, compressed ? peek(stream) : head);
            require(
                    location.variable() == null || (content.isShaped() && content != Content.NPY),
                    source + " has no named variables; leave :" + location.variable() + " out");
        } catch (IOException | RuntimeException e) {
            bytes.close();
            throw e;
        }
    }

    private InputStream watched(InputStream in) {
        return new FilterInputStream(in) {
            @Override
            public int read(byte[] bytes, int from, int length) throws IOException {
                waiting = true;
                try {
                    return super.read(bytes, from, length);
                } finally {
                    waiting = false;
                }
            }
        };
    }

    /** Whether some thread is waiting for its writer. */
    boolean isWaiting() {
        return waiting;
    }

    /** The first bytes, or as many as come before a pause. */
    private byte[] peek(InputStream in) throws IOException {
        in.mark(Content.HEAD);
        byte[] head = new byte[Content.HEAD];
        int size = 0;
        for (int read = 0;
                read >= 0 && size < head.length && (!live || isTooShort(head, size) || goesOn(in));
                size += Math.max(0, read)) {
            read = in.read(head, size, head.length - size);
        }
        in.reset();
        return Arrays.copyOf(head, size);
    }

    /** Whether more bytes are needed to judge the content. A whole line is enough, however short. */
    private static boolean isTooShort(byte[] head, int size) {
        return size < LEAST_HEAD && (size < 2 || head[size - 1] != '\n' || head[size - 2] < '\r');
    }

    private static boolean goesOn(InputStream in) throws IOException {
        for (int waited = 0; waited < PAUSE_MILLIS && in.available() == 0; waited++) {
            LockSupport.parkNanos(1_000_000);
        }
        return in.available() > 0;
    }

    /** The extension, apart from a last ".gz". */
    String extension() {
        return InputFiles.extension(
                Path.of(String.valueOf(location.file().getFileName()).replaceFirst("(?i)\\.gz$", "")));
    }

    /** The number of bytes, if that is known before they are read. */
    OptionalLong size() throws IOException {
        return live || compressed ? OptionalLong.empty() : OptionalLong.of(Files.size(location.file()));
    }

    /** The array that is wanted, from content that {@link Content#isShaped is shaped}. */
    Table table(Wanted wanted) throws IOException {
        if (content == Content.NPY) {
            return size().isPresent()
                    ? NpyTable.open(source, location.file(), wanted.checkShape())
                    : NpyStream.open(source, stream, wanted);
        }
        Path file = size().isPresent() ? location.file() : copy();
        List<Variable> variables = switch (content) {
            case NPZ -> new NpzFile(source, file, wanted).variables();
            case MAT4 -> new Mat4File(source, file, wanted).variables();
            case OCTAVE -> new OctaveFile(source, file, wanted).variables();
            default -> new Mat5File(source, file, wanted).variables(location.variable());
        };
        return wanted.load(source, variables, location.variable());
    }

    private Path copy() throws IOException {
        copies.add(Files.createTempFile("perm2vec", ".input"));
        try (OutputStream out = Files.newOutputStream(copies.getLast())) {
            byte[] buffer = new byte[1 << 16];
            long copied = 0;
            for (int read; (read = stream.read(buffer)) >= 0; ) {
                require(
                        (copied += read) <= MAX_COPY,
                        source
                                + " is past the limit of 1 GB for a .mat or .npz from gzip or a pipe; unpack it, or save it as .npy");
                out.write(buffer, 0, read);
            }
        }
        return copies.getLast();
    }

    @Override
    public void close() throws IOException {
        stream.close();
        for (Path copy : copies) {
            Files.deleteIfExists(copy);
        }
    }
}
