package org.perm2vec.internal.io;

import java.io.IOException;
import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.code.ParityCheck;

/**
 * MacKay's alist: the sizes, the largest weights, the column and row weights, then each column's rows and each row's
 * columns, counted from 1. Lists may be padded with zeros, and the row lists or the weights may be absent.
 */
final class Alist {
    private final TextLines text;
    /** Lines that were looked at, and are still to be read. */
    private final Deque<Line> ahead = new ArrayDeque<>();

    private String where = "";

    private record Line(int[] numbers, String where) {}

    private Alist(TextLines text) {
        this.text = text;
    }

    static ParityCheck read(TextLines text, int[] sizes, List<String> second) throws IOException {
        Alist reader = new Alist(text);
        reader.ahead.add(new Line(Integers.of(text, second), text.where()));
        return reader.read(sizes[0], sizes[1]);
    }

    private BadInputException error(String message) {
        return new BadInputException(where + ": " + message);
    }

    /**
     * Whether the rest is a list to a line, for the columns or for both sides. Weights would make more lines, or longer
     * ones.
     */
    private boolean lacksWeights(int n, int m, int[] largest) throws IOException {
        long numbers = 0;
        for (List<String> fields; (fields = text.nextFields()) != null; ) {
            ahead.add(new Line(Integers.of(text, fields), text.where()));
            numbers += fields.size();
            if (ahead.size() > n + m
                    || fields.size() > largest[ahead.size() > n ? 1 : 0]
                    || numbers > 4L * ParityCheck.MAX_ONES) {
                return false;
            }
        }
        return ahead.size() == n || ahead.size() == n + m;
    }

    private int[] weightsOfLists(int from, int count) {
        return ahead.stream()
                .skip(from)
                .limit(count)
                .mapToInt(line -> (int) Arrays.stream(line.numbers())
                        .filter(entry -> entry != 0)
                        .count())
                .toArray();
    }

    private ParityCheck readLists(int n, int m, int[] largest) throws IOException {
        int[] rowWeights = weightsOfLists(n, m);
        ParityCheck h = columns(weightsOfLists(0, n), m);
        for (int r = 0; r < rowWeights.length; r++) {
            checkRow(h, r, rowWeights[r]);
        }
        if (degrees(h).max().orElse(0) != largest[1]) {
            throw error(
                    "the file has no lines of weights, and its lists do not give the largest row weight of its second line; it may be truncated");
        }
        return h;
    }

    private ParityCheck columns(int[] weights, int m) throws IOException {
        int[][] columns = new int[weights.length][];
        for (int v = 0; v < columns.length; v++) {
            columns[v] = list("column", v, weights[v], m);
        }
        return new ParityCheck(m, columns).transpose();
    }

    private void checkRow(ParityCheck h, int r, int weight) throws IOException {
        if (!Arrays.equals(list("row", r, weight, h.n()), h.row(r))) {
            throw error("the list of row " + (r + 1) + " disagrees with the column lists; export the matrix again");
        }
    }

    private ParityCheck read(int n, int m) throws IOException {
        int[] largest = weights(2, "largest weights", Integer.MAX_VALUE);
        if (lacksWeights(n, m, largest)) {
            return readLists(n, m, largest);
        }
        int[] columnWeights = weights(n, "column weights", Math.min(m, largest[0]));
        long ones = Arrays.stream(columnWeights).asLongStream().sum();
        MatrixFiles.checkSize(where, n, m, ones);
        int[] rowWeights = weights(m, "row weights", Math.min(n, largest[1]));
        long rowOnes = Arrays.stream(rowWeights).asLongStream().sum();
        if (rowOnes != ones) {
            throw error("the row weights add up to " + rowOnes + " and the column weights to " + ones
                    + "; correct the weights");
        }
        ParityCheck h = columns(columnWeights, m);
        boolean hasRowLists = pushBack(next());
        for (int r = 0; r < m; r++) {
            if (hasRowLists) {
                checkRow(h, r, rowWeights[r]);
            }
            if (h.rowDegree(r) != rowWeights[r]) {
                throw error("the column lists put " + h.rowDegree(r) + " ones in row " + (r + 1)
                        + ", but its weight is " + rowWeights[r] + "; export the matrix again");
            }
        }
        if (next() != null) {
            throw error("more numbers follow the last list; check the sizes on the first line");
        }
        return h;
    }

    private int @Nullable [] next() throws IOException {
        if (!ahead.isEmpty()) {
            where = ahead.element().where();
            return ahead.remove().numbers();
        }
        List<String> fields = text.nextFields();
        where = text.where();
        return fields == null ? null : Integers.of(text, fields);
    }

    /** Returns whether there was a line. */
    private boolean pushBack(int @Nullable [] line) {
        if (line != null) {
            ahead.push(new Line(line, where));
        }
        return line != null;
    }

    private int[] expect(String what) throws IOException {
        int[] line = next();
        if (line == null) {
            throw error(TextLines.endsBefore(what));
        }
        return line;
    }

    /** Weights may wrap over several lines, but must end with one. */
    private int[] weights(int count, String what, int most) throws IOException {
        IntBuffer weights = IntBuffer.allocate(count);
        String start = "";
        while (weights.hasRemaining()) {
            int[] line = expect("the end of the " + what);
            start = start.isEmpty() ? where : start;
            if (line.length > weights.remaining()) {
                throw new BadInputException(start + ": expected " + count + " " + what + ", found "
                        + (weights.position() > 0 ? weights.position() : line.length)
                        + "; the first line must give the columns, then the rows");
            }
            for (int weight : line) {
                if (weight < 0 || weight > most) {
                    throw error(weight + " among the " + what + " is not between 0 and " + most
                            + "; check the first two lines");
                }
                weights.put(weight);
            }
        }
        return weights.array();
    }

    private int[] list(String kind, int index, int weight, int bound) throws IOException {
        String what = kind + " " + (index + 1);
        if (weight == 0) {
            // An empty list is a line of padding, or a blank line that was skipped.
            int[] line = next();
            pushBack(line != null && Arrays.stream(line).allMatch(entry -> entry == 0) ? null : line);
            return new int[0];
        }
        int[] entries = Arrays.stream(expect("the list of " + what))
                .filter(entry -> entry != 0)
                .map(entry -> entry - 1)
                .sorted()
                .toArray();
        if (entries.length == 2 * weight && index == 0) {
            throw error(what + " lists two numbers for each of its " + weight
                    + " entries, as a non-binary alist does; only binary codes can be decoded");
        }
        if (entries.length != weight) {
            throw error(what + " lists " + entries.length + " entries, but its weight is " + weight
                    + "; entries count from 1, and the file may be truncated");
        }
        if (entries[0] < 0
                || entries[weight - 1] >= bound
                || Arrays.stream(entries).distinct().count() < weight) {
            throw error(what + " must list distinct entries from 1 to " + bound + "; correct the list");
        }
        return entries;
    }

    /** The zero-padded dialect, which every reader takes. */
    static String format(ParityCheck h) {
        List<ParityCheck> sides = List.of(h.transpose(), h);
        int[] largest =
                sides.stream().mapToInt(side -> degrees(side).max().orElse(0)).toArray();
        StringBuilder text =
                new StringBuilder(line(IntStream.of(h.n(), h.rows()))).append(line(Arrays.stream(largest)));
        sides.forEach(side -> text.append(line(degrees(side))));
        for (int s = 0; s < 2; s++) {
            for (int r = 0; r < sides.get(s).rows(); r++) {
                text.append(line(Arrays.stream(Arrays.copyOf(
                        Arrays.stream(sides.get(s).row(r)).map(i -> i + 1).toArray(), largest[s]))));
            }
        }
        return text.toString();
    }

    private static IntStream degrees(ParityCheck h) {
        return IntStream.range(0, h.rows()).map(h::rowDegree);
    }

    private static String line(IntStream numbers) {
        return numbers.mapToObj(Integer::toString).collect(Collectors.joining(" ", "", "\n"));
    }
}
