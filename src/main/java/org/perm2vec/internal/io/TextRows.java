package org.perm2vec.internal.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;

/** One word to a line. Titles and a header before the data, and a first column that numbers or names the rows, are skipped. */
final class TextRows implements SoftValues.Rows {
    private final TextLines text;
    private final int n;
    private final Monitor monitor;
    private long words;
    /** The fields of the first word's line: n, or n + 1 with a row number. */
    private int width;

    private double lastIndex;

    TextRows(TextLines text, int n, Monitor monitor) {
        this.text = text;
        this.n = n;
        this.monitor = monitor;
    }

    @Override
    public int read(float[] out, int most) throws IOException {
        int count = 0;
        for (List<String> fields; count < most && (fields = text.nextFields()) != null; ) {
            if (words == 0) {
                if (Fields.isHeading(fields) || Fields.countsColumns(fields)) {
                    monitor.note(text.where() + " is read as a heading");
                    continue;
                }
                fields = firstWord(fields);
            }
            if (fields.size() != width) {
                throw text.error("found " + fields.size() + " values where the lines before have " + width
                        + "; the file may be truncated");
            }
            if (width > n) {
                checkIndex(fields.getFirst());
            }
            for (int i = 0; i < n; i++) {
                out[count * n + i] = value(fields.get(width - n + i), width - n + i);
            }
            count++;
            words++;
        }
        return count;
    }

    private List<String> firstWord(List<String> fields) throws IOException {
        String where = text.where();
        width = fields.size();
        if (width == n) {
            return fields;
        }
        Double index = Fields.number(fields.getFirst());
        if (width == n + 1 && (index == null || fields.getFirst().matches("[01]"))) {
            monitor.note(where + ": the first column is read as an index");
            lastIndex = index == null ? Double.NaN : index - 1;
            return fields;
        }
        List<String> column = new ArrayList<>(List.of(fields.getFirst()));
        boolean even = true;
        for (List<String> more; column.size() <= n && (more = text.nextFields()) != null; ) {
            column.add(more.getFirst());
            even &= more.size() == width;
        }
        if (column.size() == n && even && width == 1) {
            width = n;
            return column;
        }
        throw new BadInputException(
                where + ": found " + width + " values, and the code needs n = " + n + " on each line; "
                        + (column.size() == n
                                ? "the file has " + n + " lines, so it looks transposed; put each word on a line"
                                : width == n + 1
                                        ? "if the first column is an index, it must count from 0 or 1"
                                        : "check --code and the separators"));
    }

    private void checkIndex(String field) {
        Double index = Fields.number(field);
        if (Double.isNaN(lastIndex) ? index != null : index == null || index != ++lastIndex) {
            throw text.error("the lines have one value more than n = " + n + ", and " + Fields.quote(field)
                    + " does not continue an index; remove the extra column, or check --code");
        }
    }

    private float value(String field, int position) {
        Double value = Fields.number(field);
        if (value == null || value.isNaN()) {
            throw text.error("value " + (position + 1) + " is "
                    + (field.isEmpty() ? "missing" : value == null ? Fields.quote(field) + ", not a number" : "NaN")
                    + "; write 0 for a bit that is unknown");
        }
        return value.floatValue();
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
