package org.perm2vec.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;

/** Streams rows of bits, by extension: .npy, raw bytes (.bin, .u8), .csv, or else text. "-" is text on stdout. */
public final class BitWriter implements Closeable {
    private final int n;
    private final String extension;
    private final @Nullable AtomicFile file;
    private long rows;

    public BitWriter(Path path, int n) throws IOException {
        this.n = n;
        extension = InputFiles.extension(path);
        BadInputException.require(
                !List.of("mat", "npz", "json", "xlsx").contains(extension),
                "cannot write ." + extension + " files; end " + path + " in .npy, .csv, .txt or .bin");
        file = path.toString().equals("-") ? null : new AtomicFile(path);
    }

    /** Takes one byte, 0 or 1, per bit. */
    public void write(byte[] bits, int count) throws IOException {
        if (extension.equals("npy") && rows == 0) {
            put(ByteBuffer.wrap(NpyHeader.encode(NpyWriter.UINT8, 0, n)));
        }
        rows += count;
        if (List.of("npy", "bin", "u8").contains(extension)) {
            put(ByteBuffer.wrap(bits, 0, count * n));
            return;
        }
        byte separator = (byte) (extension.equals("csv") ? ',' : ' ');
        byte[] text = new byte[2 * count * n];
        for (int i = 0; i < count * n; i++) {
            text[2 * i] = (byte) ('0' + bits[i]);
            text[2 * i + 1] = (i + 1) % n == 0 ? (byte) '\n' : separator;
        }
        put(ByteBuffer.wrap(text));
    }

    private void put(ByteBuffer bytes) throws IOException {
        if (file != null) {
            file.write(bytes);
            return;
        }
        System.out.write(bytes.array(), 0, bytes.limit());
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
