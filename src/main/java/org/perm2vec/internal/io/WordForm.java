package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.option.Options;

/**
 * What a file of words should hold.
 *
 * @param width the values in a word
 * @param bits whether they are the bits of messages, not soft values
 * @param format the user's choice, or null to go by the name and the content
 * @param transposed whether each word is a column
 */
public record WordForm(int width, boolean bits, @Nullable RawFormat format, boolean transposed) {

    /** The width as a message spells it, such as "n = 63". */
    String size() {
        return (bits ? "k = " : "n = ") + width;
    }

    /** What the values stand for, unless the file turns out to hold strings of bits. */
    Levels levels() {
        return bits ? Levels.BITS : format == null ? Levels.SIGNED : format.levels();
    }

    /** Whether the format is uint8 or bits. Those say what the values mean, and so apply to any kind of file. */
    private boolean namesLevels() {
        return format != null && format.levels() != Levels.SIGNED;
    }

    WordRows open(Input input, Monitor monitor) throws IOException {
        String extension = input.extension();
        RawFormat raw =
                format != null ? format : RawFormat.ofExtension(extension).orElse(null);
        if (input.content.isShaped() && (raw == null || input.content != Content.MAT4 || extension.equals("mat"))) {
            require(
                    format == null || namesLevels(),
                    input.source + " has a header that gives its type, so leave " + Options.IN_FORMAT + " out");
            List<String> names = bits ? List.of("msg", "message", "messages") : List.of("llr", "llrs", "y");
            Table table = input.table(new Wanted(
                    names,
                    (rows, columns) ->
                            checkShape(input.source, transposed ? columns : rows, transposed ? rows : columns),
                    Wanted.MOST_SOFT_VALUES));
            return new TableRows(transposed ? MemoryTable.transposed(input.source, table) : table, width);
        }
        boolean mayBeText = namesLevels()
                ? format == RawFormat.BITS || !List.of("u8", "bin", "raw").contains(extension)
                : raw == null && (bits || !RawFormat.isForeign(extension));
        if (mayBeText && input.content == Content.TEXT) {
            TextLines text = new TextLines(input.source, input.stream);
            return transposed
                    ? new TableRows(columns(input.source, text, monitor), width)
                    : new TextRows(text, this, monitor);
        }
        require(!transposed, Options.TRANSPOSE + " needs rows, and " + input.source + " is a raw stream");
        require(
                raw != null || bits || !extension.equals("u8"),
                input.source + " holds unsigned bytes; add " + Options.IN_FORMAT.with("uint8")
                        + " if they are soft values centred on 127.5, or " + Options.IN_FORMAT.with("bits")
                        + " if they are 0 and 1");
        require(
                raw != null || (bits && extension.equals("u8")) || !RawFormat.isForeign(extension),
                input.source + " has the extension of a type that cannot be read; convert it, or name its type with "
                        + Options.IN_FORMAT);
        require(
                raw != null || !List.of("npy", "npz", "mat", "csv").contains(extension),
                input.source + " does not start as a ." + extension
                        + " file does; it is damaged, or if it holds raw values, name their type with "
                        + Options.IN_FORMAT);
        return new RawRows(input, width, raw != null ? raw : bits ? RawFormat.INT8 : RawFormat.FLOAT32);
    }

    /** A vector holds words one after another. */
    private void checkShape(String source, long rows, long columns) {
        if (columns != width && !(Math.min(rows, columns) == 1 && Math.max(rows, columns) % width == 0)) {
            throw new BadInputException(source + " is " + rows + " x " + columns
                    + (transposed ? " once transposed" : "") + ", and the code needs rows of " + size() + " values; "
                    + (rows != width
                            ? "check " + Options.CODE
                            : transposed ? "leave " + Options.TRANSPOSE + " out" : TextRows.transposed()));
        }
    }

    /** Text with a word to a column. */
    private Table columns(String source, TextLines text, Monitor monitor) throws IOException {
        List<String> first = text.afterHeadings(line -> isHeading(fields(line)), monitor);
        if (first == null) {
            throw text.error(TextLines.endsBefore("its first row"));
        }
        first = fields(first);
        require(
                (long) first.size() * width <= Wanted.MOST_SOFT_VALUES,
                source + " is too large to transpose in memory");
        double[][] rows = new double[width][];
        for (int row = 0; row < width; row++) {
            rows[row] = text.numbers(
                    row == 0 ? first : fields(text.expect("row " + (row + 1) + " of " + size())), first.size());
        }
        if (text.nextFields() != null) {
            throw text.error(
                    "with " + Options.TRANSPOSE + " the file should have " + size() + " rows, and it has more");
        }
        require(
                first.size() > 1 || !BitStrings.isUnlikeAnLlr(first.getFirst()),
                source + " looks like strings of bits; with " + Options.TRANSPOSE + " they need "
                        + Options.IN_FORMAT.with("bits"));
        boolean indexed = width > 2
                && first.size() > 1
                && (rows[0][0] == 0 || rows[0][0] == 1)
                && IntStream.range(0, width).allMatch(row -> rows[row][0] == rows[0][0] + row);
        if (indexed) {
            monitor.note(source + ": the first column is read as an index");
        }
        int skipped = indexed ? 1 : 0;
        MemoryTable table = new MemoryTable(source, first.size() - skipped, width, Wanted.MOST_SOFT_VALUES);
        for (int row = 0; row < width; row++) {
            for (int word = 0; word < table.rows(); word++) {
                table.add(word, row, rows[row][word + skipped]);
            }
        }
        return table;
    }

    /** Bits need no separators. */
    private List<String> fields(List<String> given) {
        return levels() == Levels.BITS && given.size() == 1 ? BitStrings.split(given, width) : given;
    }

    static boolean isHeading(List<String> fields) {
        return Fields.isHeading(fields) || Fields.countsColumns(fields);
    }
}
