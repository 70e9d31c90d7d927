package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What Octave's {@code save} writes by default: for each variable, lines of "# key: value", and then its values as
 * text.
 */
record OctaveFile(String source, Path file, Wanted wanted) {
    private static final Pattern START = Pattern.compile("(?m)^# name: \\w+\\s*\\R\\s*# type: ");
    private static final Pattern KEY = Pattern.compile("# (\\w+): *(.*?)\\s*");
    private static final int MAX_VARIABLES = 10_000;

    /** A variable's keys, and the line after which its values start. */
    private static final class Entry {
        final String name;
        final Map<String, String> keys = new HashMap<>();
        long[] shape = {};
        long line;

        /** In a struct or a cell, the members that are still to come. */
        long members;

        Entry(String name) {
            this.name = name;
        }

        String type() {
            return keys.getOrDefault("type", "");
        }
    }

    static boolean starts(String head) {
        return START.matcher(head).find();
    }

    List<Variable> variables() throws IOException {
        List<Entry> entries = new ArrayList<>();
        Deque<Entry> open = new ArrayDeque<>();
        try (TextLines text = new TextLines(source, Files.newInputStream(file))) {
            for (String line; (line = text.next()) != null; ) {
                Matcher key = KEY.matcher(line);
                if (!key.matches()) {
                    continue;
                }
                if (key.group(1).equals("name")) {
                    if (entries.size() == MAX_VARIABLES) {
                        throw text.error("the file has more than " + MAX_VARIABLES
                                + " variables; save the one that is needed by itself");
                    }
                    while (!open.isEmpty() && open.peek().members-- <= 0) {
                        open.pop();
                    }
                    entries.add(new Entry((open.isEmpty() ? "" : open.peek().name + ".") + key.group(2)));
                    open.push(entries.getLast());
                } else if (!entries.isEmpty()) {
                    readKey(entries.getLast(), key.group(1), key.group(2), text);
                }
            }
        }
        return entries.stream()
                .filter(entry -> entry.type().matches(".*matrix|galois") && !entry.name.contains("<"))
                .map(entry -> new Variable(entry.name, entry.shape, () -> load(entry)))
                .toList();
    }

    private static void readKey(Entry entry, String key, String value, TextLines text) throws IOException {
        entry.keys.put(key, value);
        if (key.equals("ndims")) {
            entry.shape = Arrays.stream(Integers.of(text, expect(text)))
                    .asLongStream()
                    .toArray();
        } else if (key.equals("columns")) {
            entry.shape = new long[] {number(entry, "rows", text), number(entry, key, text)};
        }
        if (entry.type().endsWith("struct") && key.equals("length")) {
            entry.members = number(entry, key, text);
        } else if (entry.type().equals("cell")) {
            entry.members = Arrays.stream(entry.shape).reduce(1, (a, b) -> a * b);
        }
        entry.line = text.number();
    }

    private static int number(Entry entry, String key, TextLines text) {
        return Integers.of(text, List.of(entry.keys.getOrDefault(key, "")))[0];
    }

    private static List<String> expect(TextLines text) throws IOException {
        for (String line; (line = text.next()) != null && !line.startsWith("# name"); ) {
            List<String> fields = Fields.split(line);
            if (!fields.isEmpty()) {
                return fields;
            }
        }
        throw text.error("the variable ends before all its values; the file is truncated, so copy or save it again");
    }

    /**
     * A matrix with "rows" has a row to a line, one with "ndims" a value to a line by columns, and a sparse one an
     * entry to a line.
     */
    private Table load(Entry entry) throws IOException {
        if (entry.type().contains("complex")) {
            throw Variable.complex(source, entry.name);
        }
        require(
                !entry.type().matches(".*(diagonal|permutation).*"),
                source + ": " + entry.name + " is a " + entry.type() + "; save full(" + entry.name + ")");
        long rows = entry.shape[0];
        MemoryTable table = new MemoryTable(source, rows, entry.shape[1], wanted.mostValues());
        try (TextLines text = new TextLines(source, Files.newInputStream(file))) {
            while (text.number() < entry.line) {
                text.next();
            }
            boolean sparse = entry.type().contains("sparse");
            boolean byColumns = entry.keys.containsKey("ndims");
            long lines = sparse ? number(entry, "nnz", text) : byColumns ? rows * entry.shape[1] : rows;
            for (long line = 0; line < lines; line++) {
                double[] values = text.numbers(expect(text), sparse ? 3 : byColumns ? 1 : entry.shape[1]);
                if (sparse) {
                    table.add((long) values[0] - 1, (long) values[1] - 1, values[2]);
                }
                for (int i = 0; i < values.length && !sparse; i++) {
                    table.add(byColumns ? line % rows : line, byColumns ? line / rows : i, values[i]);
                }
            }
            String after = text.next();
            if (after != null && !Fields.split(after).isEmpty()) {
                throw text.error("more values follow than " + entry.name + " should have; save it again");
            }
        }
        return table;
    }
}
