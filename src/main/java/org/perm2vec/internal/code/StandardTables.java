package org.perm2vec.internal.code;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Pattern;

/** The standards' tables that come with perm2vec. */
final class StandardTables {
    private StandardTables() {}

    /** The numbers of a table, in order. Its first line is a comment. */
    static int[] read(String name) {
        try (InputStream in = StandardTables.class.getResourceAsStream("/org/perm2vec/tables/" + name)) {
            String text = new String(Objects.requireNonNull(in, name).readAllBytes(), StandardCharsets.US_ASCII);
            return Pattern.compile("\\s+")
                    .splitAsStream(text.substring(text.indexOf('\n')).strip())
                    .mapToInt(Integer::parseInt)
                    .toArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
