package org.perm2vec.internal.io;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;

/**
 * Reads a text in UTF-8 or UTF-16, with any line ending, as numbered lines or as rows of fields. A row is usually a
 * line. But the text may also be a <i>literal</i>, which is a matrix in the brackets of MATLAB, Python or JSON. A
 * literal's rows may share a line or span several.
 */
public final class TextLines implements Closeable {
    private static final int MAX_LINE = 1 << 21;
    private static final int MAX_EMPTY_LINES = 1 << 20;
    private static final int MAX_HEADINGS = 1000;
    /** The most characters in a run of comments, or of headings. */
    private static final long MAX_SKIPPED = 1 << 26;
    /** MATLAB's mark of a line that goes on. NumPy's mark of values left out stands among nested lists. */
    private static final Pattern CONTINUED = Pattern.compile("\\.\\.\\.\\s*+(?:[%\\p{L}].*)?$");
    /** A literal that has been opened, or is about to be. A title may end in three dots too. */
    private static final Pattern BEGUN =
            Pattern.compile("\\s*(?:\\w+\\s*=\\s*\\.\\.\\.\\s*|(?:\\w+\\s*=\\s*)?(?:\\w+\\()?\\[[^\\]]*)");

    /** What comes before a literal matrix in MATLAB, Python or JSON, such as "H = " or "np.array(". */
    private static final Pattern OPENING =
            Pattern.compile("\\s*(?:\\{?\\s*\"?(\\w+)\"?\\s*[=:]\\s*)?(?:[\\w.]+\\()?(?=\\[)");

    private static final Pattern CLOSING = Pattern.compile("(?<=\\])(?:\\s*,\\s*dtype=[\\w.]+)?\\s*[)}]\\s*;?\\s*$");
    private static final Pattern LONE_VALUE = Pattern.compile("\\s*[-+.\\w]+,?\\s*");
    private static final Pattern NESTED_ROWS = Pattern.compile("\\]\\s*,?\\s*\\[");

    private static final Pattern SEPARATED = Pattern.compile("[\\d.][ ,\\t]++[-+.\\d]");
    private static final Pattern COMMENT = Pattern.compile("(^|\\s)(%|#|//).*");

    private final String source;
    private final InputStream stream;
    private final Reader reader;
    private final Deque<String> rows = new ArrayDeque<>();
    private @Nullable String held;
    private String assigned = "";
    /** How many of a literal's brackets are open. */
    private int depth;

    private final char[] buffer = new char[1 << 14];
    private final StringBuilder line = new StringBuilder();
    private int position;
    private int limit;
    private boolean afterReturn;
    private long number;
    private long characters;
    /** Whether a literal's rows have brackets of their own. */
    private boolean nested;
    /** Rows that were looked at, and are still to be read. */
    private final Deque<Row> unread = new ArrayDeque<>();
    /** The line of the row last read if it came from {@link #unread}, and otherwise 0. */
    private long reread;

    /** A row's fields, and the number of its line. */
    record Row(List<String> fields, long line) {}

    public TextLines(String source, InputStream stream) throws IOException {
        this.source = source;
        this.stream = new BufferedInputStream(stream);
        this.stream.mark(2);
        byte[] head = this.stream.readNBytes(2);
        this.stream.reset();
        reader = new InputStreamReader(this.stream, Content.charset(head));
    }

    /** The next line, without consuming it. It is "" at the end. */
    String peek() throws IOException {
        held = next();
        return held == null ? "" : held;
    }

    /** The next line, or null at the end. */
    public @Nullable String next() throws IOException {
        if (held != null) {
            String again = held;
            held = null;
            return again;
        }
        line.setLength(0);
        while (position < limit || refill()) {
            char c = buffer[position++];
            boolean skip = (c == '\n' && afterReturn) || c == '\ufeff' || c == '\u001a';
            afterReturn = c == '\r';
            if (skip) {
                continue;
            }
            if (c == '\n' || c == '\r') {
                number++;
                return line.toString();
            }
            if (line.append(c).length() > MAX_LINE) {
                number++;
                throw error("the line is longer than " + MAX_LINE + " characters; put each row on a line of its own");
            }
        }
        if (line.isEmpty()) {
            return null;
        }
        number++;
        return line.toString();
    }

    /**
     * The fields of the next row that has any, or null at the end. A literal in brackets may have several rows on a
     * line.
     */
    @Nullable
    List<String> nextFields() throws IOException {
        reread = unread.isEmpty() ? 0 : unread.element().line();
        if (reread > 0) {
            return unread.remove().fields();
        }
        long start = characters;
        for (int empty = 0; empty < MAX_EMPTY_LINES && characters - start < MAX_SKIPPED; empty++) {
            boolean inLiteral = rows.isEmpty() && depth > 0 && !nested;
            String text = rows.isEmpty() ? nextUnwrapped() : rows.remove();
            if (text == null) {
                return null;
            }
            text = text.strip().equals("[") && rows.isEmpty() ? indentedRow() : text;
            text = rows.isEmpty() && text.indexOf('[') >= 0 ? firstRow(text) : inLiteral ? firstOf(text) : text;
            List<String> fields = Fields.split(text);
            if (!fields.isEmpty()) {
                return fields;
            }
        }
        throw error("more than " + MAX_EMPTY_LINES + " lines or " + MAX_SKIPPED + " characters in a row hold nothing");
    }

    /** The first row that is no heading, or null at the end. One note says what was skipped. */
    @Nullable
    List<String> afterHeadings(Predicate<List<String>> isHeading, Monitor monitor) throws IOException {
        long start = characters;
        String first = "";
        int headings = 0;
        List<String> fields = nextFields();
        for (; fields != null && isHeading.test(fields); fields = nextFields()) {
            first = headings == 0 ? where() : first;
            if (++headings > MAX_HEADINGS || characters - start > MAX_SKIPPED) {
                throw error("the first " + headings + " lines are all titles, not numbers; is this the right file?");
            }
        }
        if (headings > 0) {
            monitor.note(first
                    + (headings == 1
                            ? " is read as a heading"
                            : " and " + (headings - 1) + " more are read as headings"));
        }
        return fields;
    }

    /** Makes these the next rows. */
    void unread(List<Row> taken) {
        taken.reversed().forEach(unread::push);
    }

    /**
     * The next line, and those that it runs on to if it ends within a row of nested lists, as NumPy prints long ones.
     */
    private @Nullable String nextUnwrapped() throws IOException {
        String first = nextContinued();
        if (first == null
                || (depth == 0
                        && (first.indexOf('[') < 0 || !OPENING.matcher(first).lookingAt()))) {
            return first;
        }
        StringBuilder whole = new StringBuilder();
        for (String part = first; part != null; part = depth >= 2 ? next() : null) {
            String values = COMMENT.matcher(part).replaceFirst("");
            for (int i = 0; i < values.length(); i++) {
                char c = values.charAt(i);
                depth = Math.max(0, depth + (c == '[' ? 1 : c == ']' ? -1 : 0));
                nested = depth > 1 || (nested && depth > 0);
            }
            if (whole.append(whole.isEmpty() ? "" : " ").append(values).length() > MAX_LINE) {
                throw error("a row is longer than " + MAX_LINE + " characters, or its bracket is never closed");
            }
        }
        return whole.toString();
    }

    /** The next line, joined to those that MATLAB's three dots lead on to. */
    private @Nullable String nextContinued() throws IOException {
        String part = next();
        if (part == null || nested || !part.contains("...") || part.contains("[[")) {
            return part;
        }
        StringBuilder whole = new StringBuilder();
        for (; part != null; part = next()) {
            String values = COMMENT.matcher(part).replaceFirst("");
            Matcher dots = CONTINUED.matcher(values);
            boolean goesOn = dots.find()
                    && (depth > 0 || !whole.isEmpty() || BEGUN.matcher(values).matches());
            whole.append(goesOn ? values.substring(0, dots.start()) : values).append(' ');
            if (whole.length() > MAX_LINE) {
                throw error("a row is longer than " + MAX_LINE + " characters");
            }
            // A semicolon has ended the row already.
            if (!goesOn || values.substring(0, dots.start()).strip().endsWith(";")) {
                break;
            }
        }
        return whole.toString();
    }

    /** After a bracket on a line of its own: the values of indented JSON, one to a line, as one row. */
    private String indentedRow() throws IOException {
        StringBuilder row = new StringBuilder();
        while (LONE_VALUE.matcher(peek()).matches() && row.length() < MAX_LINE) {
            String value = Objects.requireNonNull(next()).strip();
            row.append(value);
            if (!value.endsWith(",")) {
                break;
            }
            row.append(' ');
        }
        if (row.toString().endsWith(" ") && held != null) {
            row.append(next());
        }
        return row.toString();
    }

    private String firstRow(String text) {
        Matcher opening = OPENING.matcher(text);
        if (!opening.lookingAt()) {
            return text;
        }
        assigned = opening.group(1) == null ? assigned : opening.group(1);
        return firstOf(text.substring(opening.end()));
    }

    /** Queues the rows of a literal's line, and returns the first. */
    private String firstOf(String literal) {
        String body = CLOSING.matcher(literal).replaceFirst("");
        // Semicolons end rows only if something else stands between the values.
        boolean matlab = SEPARATED
                .matcher(body)
                .region(0, Math.max(0, body.indexOf(';')))
                .find();
        Arrays.stream(matlab ? body.split(";", -1) : NESTED_ROWS.split(body, -1))
                .map(row -> row.replace('[', ' '))
                .forEach(rows::add);
        return rows.remove();
    }

    /** The name to which the last literal was assigned, or "". */
    String assigned() {
        return assigned;
    }

    List<String> expect(String what) throws IOException {
        List<String> fields = nextFields();
        if (fields == null) {
            throw error(endsBefore(what));
        }
        return fields;
    }

    /** The message for a file that stops short. */
    static String endsBefore(String what) {
        return "the file ends before " + what + "; it is truncated, so copy or export it again";
    }

    /** The fields of the line last read, which must be this many numbers. */
    double[] numbers(List<String> fields, long count) {
        if (fields.size() != count) {
            throw error("found " + fields.size() + " values where " + count + " belong; the file may be truncated");
        }
        return fields.stream()
                .mapToDouble(field -> {
                    Double value = Fields.number(field);
                    if (value == null) {
                        throw error(Fields.quote(field) + " is not a number");
                    }
                    return value;
                })
                .toArray();
    }

    /** The number of the line last read. */
    long number() {
        return reread > 0 ? reread : number;
    }

    private boolean refill() throws IOException {
        position = 0;
        limit = reader.read(buffer);
        characters += Math.max(0, limit);
        return limit > 0;
    }

    /** The file and the line last read. */
    String where() {
        return source + " line " + number();
    }

    BadInputException error(String message) {
        return new BadInputException(where() + ": " + message);
    }

    @Override
    public void close() throws IOException {
        // The reader would wait for a thread that is blocked in it.
        stream.close();
    }
}
