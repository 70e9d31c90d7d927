package org.perm2vec.internal.io;

import java.io.IOException;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.code.ParityCheck;

/**
 * MacKay's alist: the sizes, the largest weights, the column and row weights, then each column's rows and each row's columns,
 * counted from 1. Lists may be padded with zeros, and the row lists may be absent.
 */
final class Alist {
    private final TextLines text;
    private int @Nullable [] pushedBack;

    private Alist(TextLines text) {
        this.text = text;
    }

    static ParityCheck read(TextLines text, List<String> sizes) throws IOException {
        int[] shape = Integers.of(text, sizes);
        MatrixFiles.checkSize(text.where(), shape[0], shape[1], 0);
        return new Alist(text).read(shape[0], shape[1]);
    }

    private ParityCheck read(int n, int m) throws IOException {
        int[] largest = weights(2, "largest weights", Integer.MAX_VALUE);
        int[] columnWeights = weights(n, "column weights", Math.min(m, largest[0]));
        long ones = Arrays.stream(columnWeights).asLongStream().sum();
        MatrixFiles.checkSize(text.where(), n, m, ones);
        int[] rowWeights = weights(m, "row weights", Math.min(n, largest[1]));
        long rowOnes = Arrays.stream(rowWeights).asLongStream().sum();
        if (rowOnes != ones) {
            throw text.error("the row weights add up to " + rowOnes + " and the column weights to " + ones
                    + "; correct the weights");
        }
        int[][] columns = new int[n][];
        for (int v = 0; v < n; v++) {
            columns[v] = list("column", v, columnWeights[v], m);
        }
        ParityCheck h = new ParityCheck(m, columns).transpose();
        pushedBack = next();
        boolean hasRowLists = pushedBack != null;
        for (int r = 0; r < m; r++) {
            if (hasRowLists && !Arrays.equals(list("row", r, rowWeights[r], n), h.row(r))) {
                throw text.error(
                        "the list of row " + (r + 1) + " disagrees with the column lists; export the matrix again");
            }
            if (h.rowDegree(r) != rowWeights[r]) {
                throw text.error("the column lists put " + h.rowDegree(r) + " ones in row " + (r + 1)
                        + ", but its weight is " + rowWeights[r] + "; export the matrix again");
            }
        }
        if (next() != null) {
            throw text.error("more numbers follow the last list; check the sizes on the first line");
        }
        return h;
    }

    private int @Nullable [] next() throws IOException {
        int[] line = pushedBack;
        pushedBack = null;
        if (line != null) {
            return line;
        }
        List<String> fields = text.nextFields();
        return fields == null ? null : Integers.of(text, fields);
    }

    private int[] expect(String what) throws IOException {
        int[] line = next();
        if (line == null) {
            throw text.error("the file ends before " + what + "; it is truncated, so copy or export it again");
        }
        return line;
    }

    /** Weights may wrap over several lines, but must end with one. */
    private int[] weights(int count, String what, int most) throws IOException {
        IntBuffer weights = IntBuffer.allocate(count);
        String start = "";
        while (weights.hasRemaining()) {
            int[] line = expect("the end of the " + what);
            start = start.isEmpty() ? text.where() : start;
            if (line.length > weights.remaining()) {
                throw new BadInputException(start + ": expected " + count + " " + what + ", found "
                        + (weights.position() > 0 ? weights.position() : line.length)
                        + "; the first line must give the columns, then the rows");
            }
            for (int weight : line) {
                if (weight < 0 || weight > most) {
                    throw text.error(weight + " among the " + what + " is not between 0 and " + most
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
            pushedBack = line != null && Arrays.stream(line).allMatch(entry -> entry == 0) ? null : line;
            return new int[0];
        }
        int[] entries = Arrays.stream(expect("the list of " + what))
                .filter(entry -> entry != 0)
                .map(entry -> entry - 1)
                .sorted()
                .toArray();
        if (entries.length != weight) {
            throw text.error(what + " lists " + entries.length + " entries, but its weight is " + weight
                    + "; entries count from 1, and the file may be truncated");
        }
        if (entries[0] < 0
                || entries[weight - 1] >= bound
                || Arrays.stream(entries).distinct().count() < weight) {
            throw text.error(what + " must list distinct entries from 1 to " + bound + "; correct the list");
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
