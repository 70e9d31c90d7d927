package org.perm2vec.internal.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.code.ParityCheck;

/**
 * A matrix as lists with no header: a line for each column, with the rows of its ones, as FT8's is published. Other
 * tables of whole numbers look much alike, so these must be distinct within a line and name every row.
 */
record IndexLists(List<int[]> lists, int least) {

    /**
     * The lists, if the rest of the text can be read so. It reads no further than it must, and all that it read is read
     * again.
     */
    static Optional<IndexLists> peek(TextLines text) throws IOException {
        List<TextLines.Row> taken = new ArrayList<>();
        List<int[]> lists = new ArrayList<>();
        long entries = 0;
        for (List<String> fields; (fields = text.nextFields()) != null; ) {
            taken.add(new TextLines.Row(fields, text.number()));
            lists.add(indices(fields));
            entries += fields.size();
            if (lists.getLast().length == 0
                    || lists.size() > ParityCheck.MAX_COLUMNS
                    || entries > ParityCheck.MAX_ONES) {
                text.unread(taken);
                return Optional.empty();
            }
        }
        text.unread(taken);
        return of(lists);
    }

    /**
     * A line's indices, or none unless they are distinct. Zeros may pad the line. The ampersands and slashes of a
     * Fortran table are dropped.
     */
    private static int[] indices(List<String> fields) {
        List<String> numbers = fields.stream()
                .map(field -> field.replaceAll("[&/]", "").strip())
                .filter(field -> !field.isEmpty())
                .toList();
        if (numbers.size() < 2 || !numbers.stream().allMatch(field -> field.matches("\\d{1,5}(\\.0*)?"))) {
            return new int[0];
        }
        int[] all = numbers.stream()
                .mapToInt(field -> (int) Double.parseDouble(field))
                .toArray();
        int[] unpadded = unpadded(all);
        return Arrays.stream(unpadded).distinct().count() == unpadded.length && unpadded.length > 0 ? all : new int[0];
    }

    private static int[] unpadded(int[] list) {
        int length = list.length;
        while (length > 0 && list[length - 1] == 0) {
            length--;
        }
        return Arrays.copyOf(list, length);
    }

    private static Optional<IndexLists> of(List<int[]> given) {
        List<int[]> unpadded = given.stream().map(IndexLists::unpadded).toList();
        boolean fromZero = unpadded.stream().flatMapToInt(Arrays::stream).anyMatch(index -> index == 0);
        List<int[]> lists = fromZero ? given : unpadded;
        // Only in rising lists is a last zero surely padding, and not a row that is counted from 0.
        boolean clear = fromZero
                || given.stream().allMatch(list -> list[list.length - 1] != 0)
                || lists.stream()
                        .allMatch(list ->
                                Arrays.equals(list, Arrays.stream(list).sorted().toArray()));
        IntSummaryStatistics all = lists.stream().flatMapToInt(Arrays::stream).summaryStatistics();
        int least = fromZero ? 0 : 1;
        long rows = all.getMax() - least + 1L;
        // A first line of two numbers could as well be the sizes of an alist, or the row and the column of a one.
        boolean plausible = clear
                && all.getMax() > 2
                && given.getFirst().length > 2
                && lists.stream()
                        .allMatch(list -> Arrays.stream(list).distinct().count() == list.length)
                && lists.stream().flatMapToInt(Arrays::stream).distinct().count() == rows
                && 2 * all.getCount() >= 3 * rows;
        return plausible ? Optional.of(new IndexLists(lists, least)) : Optional.empty();
    }

    ParityCheck matrix() {
        int[][] columns = lists.stream()
                .map(list ->
                        Arrays.stream(list).map(row -> row - least).sorted().toArray())
                .toArray(int[][]::new);
        return new ParityCheck(
                        Arrays.stream(columns)
                                        .flatMapToInt(Arrays::stream)
                                        .max()
                                        .orElseThrow()
                                + 1,
                        columns)
                .transpose();
    }

    /** How the lists are read, for a message. */
    String describe() {
        return "lists of each column's rows, counted from " + least;
    }
}
