package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.base.BadInputException;

/**
 * A MATLAB file of version 4. Each variable has five integers (type, rows, columns, whether it is complex, and the
 * length of its name), its name, and its values by columns. A sparse one is a table of row, column and value, whose
 * last row gives its shape.
 */
record Mat4File(String source, Path file, Wanted wanted) {
    private static final int HEADER = 20;
    private static final int MAX_NAME = 64;
    private static final int MAX_VARIABLES = 10_000;
    private static final int TEXT = 1;
    private static final int SPARSE = 2;

    /** A variable's header. Its values begin at position {@code start} of the file. */
    private record Header(String name, NpyHeader type, int form, int rows, int columns, boolean complex, long start) {
        /** {@code head} holds the bytes from position {@code at} of the file on. */
        static Optional<Header> of(byte[] head, long at) {
            if (head.length <= HEADER) {
                return Optional.empty();
            }
            ByteBuffer bytes = ByteBuffer.wrap(head);
            int code = bytes.getInt(0) / 1000 == 1
                    ? bytes.getInt(0) - 1000
                    : bytes.order(ByteOrder.LITTLE_ENDIAN).getInt(0);
            int length = bytes.getInt(16);
            if (code < 0
                    || code / 10 > 5
                    || code % 10 > SPARSE
                    || (bytes.getInt(4) | bytes.getInt(8)) < 0
                    || bytes.getInt(12) >>> 1 != 0
                    || length < 2
                    || length > Math.min(MAX_NAME, head.length - HEADER)) {
                return Optional.empty();
            }
            String name = new String(head, HEADER, length, StandardCharsets.ISO_8859_1);
            NpyHeader type = NpyHeader.raw("ffiiuu".charAt(code / 10), "844221".charAt(code / 10) - '0', bytes.order());
            return name.matches("\\w+\0")
                    ? Optional.of(new Header(
                            name.substring(0, length - 1),
                            type,
                            code % 10,
                            bytes.getInt(4),
                            bytes.getInt(8),
                            bytes.getInt(12) == 1,
                            at + HEADER + length))
                    : Optional.empty();
        }

        double end() {
            return start + (double) rows * columns * type.size() * (complex ? 2 : 1);
        }
    }

    static boolean starts(byte[] head) {
        return Header.of(head, 0).isPresent();
    }

    List<Variable> variables() throws IOException {
        List<Variable> variables = new ArrayList<>();
        String damaged = Variable.damagedMatFile(source);
        long size = Files.size(file);
        for (long at = 0; at < size && variables.size() < MAX_VARIABLES; ) {
            Header header;
            try (InputStream in = from(at)) {
                header = Header.of(in.readNBytes(HEADER + MAX_NAME), at)
                        .orElseThrow(() -> new BadInputException(damaged));
            }
            require(
                    header.end() <= (double) size
                            && (header.form != SPARSE || (header.rows > 0 && header.columns >= 3)),
                    damaged);
            if (header.form == SPARSE) {
                long[] shape = {(long) value(header, header.rows - 1L), (long) value(header, 2L * header.rows - 1)};
                variables.add(new Variable(header.name, shape, () -> sparse(header, shape)));
            } else if (header.form != TEXT) {
                variables.add(new Variable(header.name, new long[] {header.rows, header.columns}, () -> full(header)));
            }
            at = (long) header.end();
        }
        return variables;
    }

    private InputStream from(long position) throws IOException {
        return new BufferedInputStream(
                Channels.newInputStream(FileChannel.open(file).position(position)));
    }

    private InputStream values(Header header, long first) throws IOException {
        return from(header.start + first * header.type.size());
    }

    private static double next(Header header, InputStream in) throws IOException {
        return header.type.take(
                ByteBuffer.wrap(in.readNBytes(header.type.size())).order(header.type.order()));
    }

    private double value(Header header, long number) throws IOException {
        try (InputStream in = values(header, number)) {
            return next(header, in);
        }
    }

    private Table full(Header header) throws IOException {
        if (header.complex) {
            throw Variable.complex(source, header.name);
        }
        MemoryTable table = new MemoryTable(source, header.rows, header.columns, wanted.mostValues());
        try (InputStream in = values(header, 0)) {
            for (long at = 0; at < (long) header.rows * header.columns; at++) {
                table.add(at % header.rows, at / header.rows, next(header, in));
            }
        }
        return table;
    }

    private Table sparse(Header header, long[] shape) throws IOException {
        if (header.columns > 3) {
            throw Variable.complex(source, header.name);
        }
        MemoryTable table = new MemoryTable(source, shape[0], shape[1], wanted.mostValues());
        try (InputStream rows = values(header, 0);
                InputStream columns = values(header, header.rows);
                InputStream values = values(header, 2L * header.rows)) {
            for (int i = 1; i < header.rows; i++) {
                table.add((long) next(header, rows) - 1, (long) next(header, columns) - 1, next(header, values));
            }
        }
        return table;
    }
}
