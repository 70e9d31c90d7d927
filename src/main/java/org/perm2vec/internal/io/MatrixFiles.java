package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.ParityCheck;

/** Reads a binary matrix in any supported form, recognised by content, and writes one by extension. */
public final class MatrixFiles {
    private static final int CHUNK_VALUES = 1 << 20;

    /** A matrix, its columns that are never sent, and what the user should know of how it was read. */
    public record StoredMatrix(ParityCheck matrix, int[] punctured, List<String> notes) {
        public StoredMatrix(ParityCheck matrix, int[] punctured) {
            this(matrix, punctured, List.of());
        }

        StoredMatrix(ParityCheck matrix) {
            this(matrix, new int[0]);
        }
    }

    private MatrixFiles() {}

    public static ParityCheck read(Location location, String name) throws IOException {
        return open(location, name).matrix();
    }

    /** {@code name} is "H" or "G". */
    public static StoredMatrix open(Location location, String name) throws IOException {
        try (Input input = new Input(location)) {
            require(
                    input.content != Content.BINARY,
                    input.source
                            + " is not a matrix: expected alist, .qc, MatrixMarket, dense text, CSV, .npy, .npz or .mat");
            Wanted wanted = new Wanted(
                    List.of(name), (rows, columns) -> checkSize(input.source, columns, rows, 0), ParityCheck.MAX_ONES);
            if (input.content == Content.TEXT) {
                return readText(input.source, input.extension(), new TextLines(input.source, input.stream), wanted);
            }
            try (Table table = input.table(wanted)) {
                return new StoredMatrix(readTable(input.source, table));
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

    private static StoredMatrix readText(String source, String extension, TextLines text, Wanted wanted)
            throws IOException {
        String banner = text.peek();
        if (banner.strip().toLowerCase(Locale.ROOT).startsWith(MatrixMarket.BANNER)) {
            return new StoredMatrix(readTable(source, MatrixMarket.read(source, text, banner, wanted)));
        }
        Headings titles = new Headings(source, wanted);
        List<String> top = titles.skip(text, Fields::isHeading);
        if (top != null) {
            text.unread(List.of(new TextLines.Row(top, text.number())));
        }
        Optional<IndexLists> lists =
                List.of("qc", "alist").contains(extension) ? Optional.empty() : IndexLists.peek(text);
        if (lists.isEmpty()) {
            return readRows(source, text, titles, wanted);
        }
        String asLists = lists.get().describe();
        try {
            StoredMatrix other = readRows(source, text, titles, wanted);
            return new StoredMatrix(
                    other.matrix(),
                    other.punctured(),
                    List.of("warning: " + source
                            + " could be read in two ways: as a base graph below its sizes, as it is here, or as "
                            + asLists
                            + ". End its name in .qc if that is right, and otherwise save the matrix as an alist"));
        } catch (BadInputException _) {
            wanted.checkRole(source, text.assigned());
            return new StoredMatrix(lists.get().matrix(), new int[0], List.of(source + " is read as " + asLists));
        }
    }

    /** What the lines above a matrix say. */
    private static final class Headings {
        private final String source;
        private final Wanted wanted;
        /** Whether the last leaves the first column unnamed, as that of an index. */
        private boolean indexed;

        Headings(String source, Wanted wanted) {
            this.source = source;
            this.wanted = wanted;
        }

        /** Reads past the headings, and returns the row after them, or null at the end. */
        @Nullable
        List<String> skip(TextLines text, Predicate<List<String>> isHeading) throws IOException {
            return text.afterHeadings(
                    fields -> {
                        boolean heading = isHeading.test(fields);
                        if (heading) {
                            take(fields);
                        }
                        return heading;
                    },
                    Monitor.SILENT);
        }

        private void take(List<String> fields) {
            indexed = fields.getFirst().isEmpty();
            wanted.checkRole(source, fields.size() == 2 && fields.getLast().equals("=") ? fields.getFirst() : "");
        }
    }

    private static StoredMatrix readRows(String source, TextLines text, Headings titles, Wanted wanted)
            throws IOException {
        List<String> first = titles.skip(
                text, fields -> Fields.isHeading(fields) || (fields.size() > 3 && Fields.countsColumns(fields)));
        if (first == null) {
            throw new BadInputException(source + " holds no numbers");
        }
        String assigned = text.assigned();
        wanted.checkRole(source, assigned);
        boolean sized = first.stream().map(Fields::number).anyMatch(value -> value != null && value > 1);
        if (sized && first.size() == 3) {
            return QuasiCyclic.read(text, first);
        }
        ParityCheck matrix = sized && first.size() == 2
                ? afterSizes(source, text, Integers.of(text, first))
                : DenseText.read(source, text, first, titles.indexed);
        require(
                text.assigned().equals(assigned),
                source + " holds both " + assigned + " and " + text.assigned()
                        + "; give each matrix a file of its own");
        return new StoredMatrix(matrix);
    }

    /** An alist, or dense rows below a line with their sizes. */
    private static ParityCheck afterSizes(String source, TextLines text, int[] sizes) throws IOException {
        checkSize(text.where(), sizes[0], sizes[1], 0);
        List<String> second = text.expect("its second line");
        if (!DenseText.isRow(text, second, sizes)) {
            return Alist.read(text, sizes, second);
        }
        ParityCheck dense = DenseText.read(source, text, second, false);
        if (dense.n() + dense.rows() != sizes[0] + sizes[1]) {
            throw text.error("the file ends after " + dense.rows() + " rows of " + dense.n()
                    + ", and its first line gives the sizes " + sizes[0] + " and " + sizes[1]
                    + "; it may be truncated");
        }
        return dense;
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
            int start = r % chunk * n;
            for (int column = 0; column < n; column++) {
                float value = values[start + column];
                if (value == 1) {
                    row.add(column);
                } else if (value != 0) {
                    double[] all = IntStream.range(start, start + n)
                            .mapToDouble(i -> values[i])
                            .toArray();
                    throw new BadInputException(source + " row " + (r + 1) + ", column " + (column + 1) + ": " + value
                            + " is not 0 or 1; " + NotBinary.explain(all, rows.length));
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
        try (WordWriter out = new WordWriter(file, h.n())) {
            for (int r = 0; r < h.rows(); r++) {
                out.write(h.denseRow(r), 1);
            }
            out.commit();
        }
    }
}
