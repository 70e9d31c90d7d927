package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.code.ParityCheck;

/** Reads a binary matrix in any supported form, recognised by content, and writes one by extension. */
public final class MatrixFiles {
    private static final int CHUNK_VALUES = 1 << 20;

    private MatrixFiles() {}

    /** {@code name} is the MATLAB variable to look for first. */
    public static ParityCheck read(Location location, String name) throws IOException {
        try (Input input = new Input(location)) {
            require(
                    input.content != Content.BINARY,
                    input.source + " is not a matrix: expected alist, .qc, dense text, CSV, .npy or .mat");
            if (input.content == Content.TEXT) {
                return readText(input.source, new TextLines(input.source, input.stream));
            }
            try (Table table =
                    input.table(List.of(name), (rows, columns) -> checkSize(input.source, columns, rows, 0))) {
                return readTable(input.source, table);
            }
        }
    }

    static void checkSize(String where, long columns, long rows, long ones) {
        try {
            ParityCheck.checkSize(columns, rows, ones);
        } catch (BadInputException e) {
            throw new BadInputException(where + ": " + e.getMessage(), e);
        }
    }

    private static ParityCheck readText(String source, TextLines text) throws IOException {
        List<String> first = text.nextFields();
        while (first != null && (Fields.isHeading(first) || (first.size() > 3 && Fields.countsColumns(first)))) {
            first = text.nextFields();
        }
        if (first == null) {
            throw new BadInputException(source + " holds no numbers");
        }
        boolean sizes = first.stream().map(Fields::number).anyMatch(value -> value != null && value > 1);
        if (sizes && first.size() == 2) {
            return Alist.read(text, first);
        }
        return sizes && first.size() == 3 ? QuasiCyclic.read(text, first) : DenseText.read(source, text, first);
    }

    private static ParityCheck readTable(String source, Table table) throws IOException {
        int n = (int) table.columns();
        int[][] rows = new int[(int) table.rows()][];
        int chunk = Math.min(rows.length, CHUNK_VALUES / n);
        float[] values = new float[chunk * n];
        long ones = 0;
        for (int r = 0; r < rows.length; r++) {
            if (r % chunk == 0) {
                table.read(r, Math.min(chunk, rows.length - r), values);
            }
            IntStream.Builder row = IntStream.builder();
            for (int column = 0; column < n; column++) {
                float value = values[r % chunk * n + column];
                if (value == 1) {
                    row.add(column);
                } else if (value != 0) {
                    throw new BadInputException(source + " row " + (r + 1) + ", column " + (column + 1) + ": " + value
                            + " is not 0 or 1; reduce the matrix modulo 2");
                }
            }
            rows[r] = row.build().toArray();
            ones += rows[r].length;
            checkSize(source, n, rows.length, ones);
        }
        return new ParityCheck(n, rows);
    }

    /** Writes .alist, .npy, .csv or .txt. */
    public static void write(Path file, ParityCheck h) throws IOException {
        String extension = InputFiles.extension(file);
        require(
                List.of("alist", "npy", "csv", "txt").contains(extension),
                "cannot tell the format of " + file + "; end it in .alist, .npy, .csv or .txt");
        if (extension.equals("alist")) {
            AtomicFile.write(file, Alist.format(h).getBytes(StandardCharsets.US_ASCII));
            return;
        }
        try (BitWriter out = new BitWriter(file, h.n())) {
            for (int r = 0; r < h.rows(); r++) {
                out.write(h.denseRow(r), 1);
            }
            out.commit();
        }
    }
}
