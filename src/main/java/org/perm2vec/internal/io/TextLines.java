package org.perm2vec.internal.io;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;

/** The numbered lines of a text in UTF-8 or UTF-16, with any line ending. */
public final class TextLines implements Closeable {
    private static final int MAX_LINE = 1 << 21;

    private final String source;
    private final Reader reader;
    private final char[] buffer = new char[1 << 14];
    private final StringBuilder line = new StringBuilder();
    private int position;
    private int limit;
    private boolean afterReturn;
    private long number;

    public TextLines(String source, InputStream stream) throws IOException {
        this.source = source;
        InputStream in = new BufferedInputStream(stream);
        reader = new InputStreamReader(in, Content.charset(Content.peek(in)));
    }

    /** The next line, or null at the end. */
    public @Nullable String next() throws IOException {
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

    /** The fields of the next line that has any, or null at the end. */
    @Nullable
    List<String> nextFields() throws IOException {
        for (String text; (text = next()) != null; ) {
            List<String> fields = Fields.split(text);
            if (!fields.isEmpty()) {
                return fields;
            }
        }
        return null;
    }

    private boolean refill() throws IOException {
        position = 0;
        limit = reader.read(buffer);
        return limit > 0;
    }

    /** The file and the line last read. */
    String where() {
        return source + " line " + number;
    }

    BadInputException error(String message) {
        return new BadInputException(where() + ": " + message);
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
