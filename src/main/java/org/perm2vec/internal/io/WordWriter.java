package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Streams rows of bits, by extension: .npy, raw bytes (.bin, .u8), .csv, or else text. "-" is text on stdout. */
public final class BitWriter implements Closeable {
    private final int n;
    private final String extension;
    private final @Nullable AtomicFile file;
    private long rows;

    public BitWriter(Path path, int n) throws IOException {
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

    public static String refusal(Path path) {
        return "cannot write ." + InputFiles.extension(path) + " files; end " + path + " in .npy, .csv, .txt or .bin";
    }

    /** Takes one byte, 0 or 1, per bit. */
    public void write(byte[] bits, int count) throws IOException {
        if (extension.equals("npy") && rows == 0) {
            put(NpyHeader.encode(NpyWriter.UINT8, 0, n), NpyHeader.WRITTEN_LENGTH);
        }
        rows += count;
        if (List.of("npy", "bin", "u8").contains(extension)) {
            put(bits, count * n);
            return;
        }
        byte separator = (byte) (extension.equals("csv") ? ',' : ' ');
        byte[] text = new byte[2 * count * n];
        for (int i = 0; i < count * n; i++) {
            text[2 * i] = (byte) ('0' + bits[i]);
            text[2 * i + 1] = (i + 1) % n == 0 ? (byte) '\n' : separator;
        }
        put(text, text.length);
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
                file.rewriteStart(NpyHeader.encode(NpyWriter.UINT8, rows, n));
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
