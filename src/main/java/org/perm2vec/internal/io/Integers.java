package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.PermutationTable;

/** Lines of whole numbers. */
public final class Integers {
    private Integers() {}

    static int[] of(TextLines text, List<String> fields) {
        int[] values = new int[fields.size()];
        for (int i = 0; i < values.length; i++) {
            Double value = Fields.number(fields.get(i));
            if (value == null || value != Math.rint(value)) {
                throw text.error(Fields.quote(fields.get(i)) + " in field " + (i + 1)
                        + " is not a whole number; correct it, or start a comment with #");
            }
            if (Math.abs(value) > Integer.MAX_VALUE) {
                throw text.error(Fields.quote(fields.get(i)) + " is past the limits of " + ParityCheck.MAX_COLUMNS
                        + " columns and " + ParityCheck.MAX_ONES + " ones");
            }
            values[i] = value.intValue();
        }
        return values;
    }

    /** Reads a list of indices: text with any number on a line, or an array of one row or one column. */
    public static int[] indices(Location location) throws IOException {
        int most = ParityCheck.MAX_COLUMNS;
        try (Input input = new Input(location)) {
            if (input.content.isShaped()) {
                BiConsumer<Long, Long> shape = (rows, columns) -> require(
                        Math.min(rows, columns) == 1 && rows * columns <= most,
                        input.source + " is " + rows + " x " + columns + "; give one row or one column of indices");
                try (Table table = input.table(new Wanted(List.of("info"), shape, most))) {
                    float[] values = new float[(int) (table.rows() * table.columns())];
                    table.read(0, (int) table.rows(), values);
                    for (float value : values) {
                        require(
                                value == Math.rint(value),
                                input.source + " holds " + value + ", which is not a whole number");
                    }
                    return IntStream.range(0, values.length)
                            .map(i -> (int) values[i])
                            .toArray();
                }
            }
            List<Integer> indices = new ArrayList<>();
            TextLines text = new TextLines(input.source, input.stream);
            for (List<String> fields; (fields = text.nextFields()) != null; ) {
                Arrays.stream(of(text, fields)).forEach(indices::add);
                require(indices.size() <= most, input.source + " lists more than " + most + " indices");
            }
            return indices.stream().mapToInt(Integer::intValue).toArray();
        }
    }

    /**
     * Reads permutations of n positions, one to a row, from text or any file of arrays. They may count from 0 or from
     * 1.
     */
    public static List<int[]> permutations(Location location, int n) throws IOException {
        List<int[]> rows = new ArrayList<>();
        try (Input input = new Input(location)) {
            if (input.content.isShaped()) {
                String remedy = "; give a few permutations of " + n + " positions, one to a row";
                BiConsumer<Long, Long> shape = (count, columns) -> require(
                        columns == n && count <= PermutationTable.MAX_ENTRIES / n,
                        input.source + " is " + count + " x " + columns + remedy);
                try (Table table = input.table(new Wanted(List.of("P"), shape, PermutationTable.MAX_ENTRIES))) {
                    float[] values = new float[n];
                    for (long row = 0; row < table.rows(); row++) {
                        table.read(row, 1, values);
                        rows.add(IntStream.range(0, n)
                                .map(i -> values[i] == Math.rint(values[i]) ? (int) values[i] : -1)
                                .toArray());
                    }
                }
            } else {
                TextLines text = new TextLines(input.source, input.stream);
                for (List<String> fields; (fields = text.nextFields()) != null; ) {
                    if (fields.size() != n || rows.size() >= PermutationTable.MAX_ENTRIES / n) {
                        throw text.error("found " + fields.size() + " positions; give a few permutations of " + n
                                + " positions, one to a line");
                    }
                    rows.add(of(text, fields));
                }
            }
            require(!rows.isEmpty(), input.source + " holds no permutations");
        }
        return rows.stream()
                .map(row -> Arrays.stream(row).allMatch(i -> i > 0)
                        ? Arrays.stream(row).map(i -> i - 1).toArray()
                        : row)
                .toList();
    }
}
