package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Streams rows of bits or of float32 values, by extension: .npy, raw (.bin, and .u8 for bits or .f32 for values), .csv,
 * or else text. "-" is text on stdout.
 */
public final class WordWriter implements Closeable {
    private final int n;
    private final String extension;
    private final @Nullable AtomicFile file;
    private long rows;
    private String type = NpyWriter.UINT8;

    public WordWriter(Path path, int n) throws IOException {
        this.n = n;
        extension = InputFiles.extension(path);
        require(!List.of("mat", "npz", "json", "xlsx").contains(extension), refusal(path));
        file = path.toString().equals("-") ? null : new AtomicFile(path);
    }

    /** Whether the name is that of another format, though the file would hold text. */
    public static boolean misleads(Path path) {
        String extension = InputFiles.extension(path);
        return List.of("gz", "zip", "mtx", "h5", "pt").contains(extension)
                || RawFormat.ofExtension(extension).isPresent()
                || (RawFormat.isForeign(extension) && !extension.equals("u8"));
    }

    /** As {@link #misleads}, for a file of float32 values. */
    public static boolean misleadsForValues(Path path) {
        String extension = InputFiles.extension(path);
        return extension.equals("u8") || (misleads(path) && !isFloat32(extension));
    }

    private static boolean isFloat32(String extension) {
        return RawFormat.ofExtension(extension).equals(Optional.of(RawFormat.FLOAT32));
    }

    public static String refusal(Path path) {
        return "cannot write ." + InputFiles.extension(path) + " files; end " + path + " in .npy, .csv, .txt or .bin";
    }

    /** Takes one byte, 0 or 1, per bit. */
    public void write(byte[] bits, int count) throws IOException {
        begin(count);
        if (List.of("npy", "bin", "u8").contains(extension)) {
            put(bits, count * n);
            return;
        }
        byte separator = (byte) separator();
        byte[] text = new byte[2 * count * n];
        for (int i = 0; i < count * n; i++) {
            text[2 * i] = (byte) ('0' + bits[i]);
            text[2 * i + 1] = (i + 1) % n == 0 ? (byte) '\n' : separator;
        }
        put(text, text.length);
    }

    /** Text has the shortest digits that read back as the same values. */
    public void write(float[] values, int count) throws IOException {
        type = NpyWriter.FLOAT32;
        begin(count);
        if (List.of("npy", "bin").contains(extension) || isFloat32(extension)) {
            ByteBuffer bytes = ByteBuffer.allocate(4 * count * n).order(ByteOrder.LITTLE_ENDIAN);
            bytes.asFloatBuffer().put(values, 0, count * n);
            put(bytes.array(), bytes.capacity());
            return;
        }
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count * n; i++) {
            text.append(values[i]).append((i + 1) % n == 0 ? '\n' : separator());
        }
        put(text.toString().getBytes(StandardCharsets.US_ASCII), text.length());
    }

    private char separator() {
        return extension.equals("csv") ? ',' : ' ';
    }

    private void begin(int count) throws IOException {
        if (extension.equals("npy") && rows == 0) {
            put(NpyHeader.encode(type, 0, n), NpyHeader.WRITTEN_LENGTH);
        }
        rows += count;
    }

    private void put(byte[] bytes, int length) throws IOException {
        if (file != null) {
            file.write(ByteBuffer.wrap(bytes, 0, length));
            return;
        }
        System.out.write(bytes, 0, length);
        if (System.out.checkError()) {
            throw new IOException("cannot write to standard output");
        }
    }

    public void commit() throws IOException {
        if (file != null) {
            if (extension.equals("npy")) {
                file.rewriteStart(NpyHeader.encode(type, rows, n));
            }
            file.commit();
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
