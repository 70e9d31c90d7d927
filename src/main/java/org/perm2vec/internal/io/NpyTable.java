package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.perm2vec.internal.base.BadInputException;

/** A .npy array of any real type, byte order and layout. */
public record NpyTable(String source, NpyHeader header, FileChannel channel, long rows, long columns) implements Table {

    /** {@code checkShape} sees the rows and columns that the header claims, before anything else is done. */
    public static NpyTable open(String source, Path file, BiConsumer<Long, Long> checkShape) throws IOException {
        NpyHeader header;
        try (InputStream in = Files.newInputStream(file)) {
            header = NpyHeader.read(source, in);
        }
        long rows = header.rows(source);
        long columns = header.columns();
        checkShape.accept(rows, columns);
        double expected = (double) rows * columns * header.size();
        long found = Files.size(file) - header.offset();
        require(
                found >= expected,
                source + " is truncated: the shape " + Arrays.toString(header.shape()) + " needs more than its " + found
                        + " bytes of values; copy or save it again");
        require(
                found == (long) expected,
                source + " has " + (found - (long) expected)
                        + " bytes after its array; if several arrays were saved to it, join them into one");
        return new NpyTable(source, header, FileChannel.open(file), rows, columns);
    }

    @Override
    public void values(long first, int count, float[] out) throws IOException {
        if (!header.isInColumns()) {
            header.take(bytes(first, count), count, out);
            return;
        }
        int width = (int) columns;
        for (int column = 0; column < width; column++) {
            ByteBuffer bytes = bytes(column * rows + first / width, count / width);
            for (int row = 0; row < count / width; row++) {
                out[row * width + column] = (float) header.take(bytes);
            }
        }
    }

    /** The raw bytes of {@code count} values from value number {@code first} on. */
    public ByteBuffer bytes(long first, int count) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(count * header.size()).order(header.order());
        while (buffer.hasRemaining()) {
            if (channel.read(buffer, header.offset() + first * header.size() + buffer.position()) < 0) {
                throw new BadInputException(source + " became shorter while it was read");
            }
        }
        return buffer.flip();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
