package org.perm2vec.internal.io;

import java.io.IOException;
import java.util.List;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.option.Options;

/**
 * One word to a line; or one value to a line; or all the words on one line. Titles and a header before the data, and a
 * first column that numbers or names the rows, are skipped.
 */
final class TextRows implements WordRows {

    private final TextLines text;
    private final WordForm form;
    private final int n;
    private final Monitor monitor;

    /** The values of the line in hand that have not been read. */
    private List<String> line = List.of();

    private int column;
    private boolean headed;
    /** Whether bits may stand without separators. */
    private boolean strings;

    /** The fields of the first line with data, or 0 before it. */
    private int width;

    private double lastIndex;

    TextRows(TextLines text, WordForm form, Monitor monitor) {
        this.text = text;
        this.form = form;
        n = form.width();
        this.monitor = monitor;
        strings = form.levels() == Levels.BITS;
    }

    @Override
    public int read(float[] out, int most) throws IOException {
        int filled = 0;
        while (filled < most * n && (column < line.size() || nextLine())) {
            out[filled++] = value(line.get(column), column++);
        }
        if (filled % n != 0) {
            throw text.error("the file has one value to a line, and ends " + filled % n + " values into a word of "
                    + form.size() + "; it is truncated, or " + Options.CODE + " is wrong");
        }
        return filled / n;
    }

    private boolean nextLine() throws IOException {
        List<String> fields = width == 0 ? text.afterHeadings(this::isHeading, monitor) : text.nextFields();
        if (fields == null) {
            return false;
        }
        if (width == 0 && form.levels() == Levels.SIGNED) {
            int bits = BitStrings.split(fields, n).size();
            strings = bits > fields.size() && (bits % n == 0 || (bits == n + 1 && fields.size() == 2));
            if (strings) {
                monitor.note(text.where() + " is read as a string of bits, which are hard decisions");
            }
        }
        fields = strings ? BitStrings.split(fields, n) : fields;
        if (width == 0) {
            judge(fields);
        }
        if (fields.size() == 1 && BitStrings.isUnlikeAnLlr(fields.getFirst())) {
            throw text.error(Fields.quote(fields.getFirst()) + " looks like a string of bits, but not of " + form.size()
                    + "; check " + Options.CODE
                    + ", or if a spreadsheet made numbers of the strings, save them again as text");
        }
        if (fields.size() != width) {
            throw text.error("found " + fields.size() + " values where the lines before have " + width
                    + "; the file may be truncated" + (strings ? ", or a spreadsheet has dropped leading zeros" : ""));
        }
        line = fields;
        column = width == n + 1 ? 1 : 0;
        if (column > 0) {
            checkIndex(fields.getFirst());
        }
        return true;
    }

    private boolean isHeading(List<String> fields) {
        boolean heading = WordForm.isHeading(BitStrings.split(fields, n));
        headed |= heading;
        return heading;
    }

    @Override
    public boolean areBitStrings() {
        return strings;
    }

    /** Decides from the first line with data how the words lie. */
    private void judge(List<String> fields) throws IOException {
        String where = text.where();
        width = fields.size();
        if (width == n || width == 1) {
            return;
        }
        Double index = Fields.number(fields.getFirst());
        // A message's first bit would pass for an index, so there it takes a heading too.
        if (width == n + 1
                && (index == null || (fields.getFirst().matches("[01]") && (headed || form.levels() != Levels.BITS)))) {
            monitor.note(where + ": the first column is read as an index");
            lastIndex = index == null ? Double.NaN : index - 1;
            return;
        }
        int lines = 1;
        while (lines <= n && text.nextFields() != null) {
            lines++;
        }
        if (lines == 1 && width % n == 0 && n > 1) {
            monitor.note(where + " is read as " + width / n + " words, one after another");
            return;
        }
        throw new BadInputException(
                where + ": found " + width + " values, and the code needs " + form.size() + " on each line; "
                        + (lines == n
                                ? "the file has " + n + " lines, so " + transposed()
                                : width == n + 1 && !strings
                                        ? "if the first column is an index, it must count from 0 or 1"
                                        : "check " + Options.CODE + " and the separators"));
    }

    private void checkIndex(String field) {
        Double index = Fields.number(field);
        if (Double.isNaN(lastIndex) ? index != null : index == null || index != ++lastIndex) {
            throw text.error("the lines have one value more than " + form.size() + ", and " + Fields.quote(field)
                    + " does not continue an index; remove the extra column, or check " + Options.CODE);
        }
    }

    private float value(String field, int position) {
        Double value = Fields.number(field);
        if (value == null || value.isNaN()) {
            throw text.error("value " + (position + 1) + " is "
                    + (field.isEmpty() ? "missing" : value == null ? Fields.quote(field) + ", not a number" : "NaN")
                    + (strings ? Levels.BITS : form.levels()).adviceOnUnknown());
        }
        return value.floatValue();
    }

    static String transposed() {
        return "it looks transposed, so add " + Options.TRANSPOSE + ", or transpose it if " + Options.CODE
                + " is a file";
    }
}
