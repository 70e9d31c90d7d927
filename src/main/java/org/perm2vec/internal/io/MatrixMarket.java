package org.perm2vec.internal.io;

import java.io.IOException;
import java.util.List;
import java.util.Locale;

/**
 * NIST's exchange format: a banner, the sizes, then an entry to a line, or for "array" a value to a line by columns.
 */
final class MatrixMarket {
    static final String BANNER = "%%matrixmarket";

    private MatrixMarket() {}

    static Table read(String source, TextLines text, String banner, Wanted wanted) throws IOException {
        List<String> words = List.of(banner.strip().toLowerCase(Locale.ROOT).split("\\s+", -1));
        if (words.size() != 5
                || !words.get(2).matches("coordinate|array")
                || !words.get(3).matches("(unsigned-)?integer|real|double|pattern")
                || !words.get(4).matches("general|symmetric")) {
            throw text.error(
                    "only a general or symmetric MatrixMarket matrix of real numbers, integers or a pattern can be read");
        }
        boolean listed = words.get(2).equals("coordinate");
        boolean symmetric = words.get(4).equals("symmetric");
        double[] sizes = text.numbers(expect(text), listed ? 3 : 2);
        long rows = (long) sizes[0];
        long columns = (long) sizes[1];
        wanted.checkShape().accept(rows, columns);
        if (listed && sizes[2] > wanted.mostValues()) {
            throw text.error((long) sizes[2] + " entries are past the limits of " + wanted.mostValues());
        }
        MemoryTable table = new MemoryTable(source, rows, columns, wanted.mostValues());
        Entries entries = (row, column, value) -> {
            table.add(row, column, value);
            if (symmetric && row != column) {
                table.add(column, row, value);
            }
        };
        for (long i = 0; listed && i < (long) sizes[2]; i++) {
            double[] entry = text.numbers(expect(text), words.get(3).equals("pattern") ? 2 : 3);
            entries.add((long) entry[0] - 1, (long) entry[1] - 1, entry.length == 2 ? 1 : entry[2]);
        }
        for (long column = 0; !listed && column < columns; column++) {
            for (long row = symmetric ? column : 0; row < rows; row++) {
                entries.add(row, column, text.numbers(expect(text), 1)[0]);
            }
        }
        if (text.nextFields() != null) {
            throw text.error("more entries follow than the sizes say; check them");
        }
        return table;
    }

    private interface Entries {
        void add(long row, long column, double value);
    }

    private static List<String> expect(TextLines text) throws IOException {
        return text.expect("its last entry");
    }
}
