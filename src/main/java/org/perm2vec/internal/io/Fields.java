package org.perm2vec.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Splits a line of a numeric table, however it was saved, and reads its numbers without regard to the locale. */
public final class Fields {
    private static final int QUOTED_LENGTH = 30;

    private static final Pattern ERROR_VALUE = Pattern.compile("#(N/A|[A-Z/0]+[!?]|#{3,}[,;\\t])");
    private static final Pattern SEPARATORS = Pattern.compile("[\\s,]+");

    private Fields() {}

    /**
     * Semicolons separate fields if the line has any between values. Otherwise tabs or spaces do if they stand between
     * values, and otherwise commas. A comma that does not separate is a decimal comma. Comments, brackets and empty
     * fields at the end are dropped; other empty fields are kept.
     */
    static List<String> split(String raw) {
        String line = stripped(raw);
        char separator = separator(line);
        List<String> fields = new ArrayList<>();
        boolean quoted = false;
        int start = 0;
        for (int i = 0; i <= line.length(); i++) {
            char c = i < line.length() ? line.charAt(i) : separator;
            quoted ^= c == '"';
            if (i == line.length() || (!quoted && (c == separator || (separator == ' ' && c == '\t')))) {
                String field = line.substring(start, i).replace("\"", "").strip();
                if (!field.isEmpty() || separator != ' ') {
                    fields.add(field);
                }
                start = i + 1;
            }
        }
        while (!fields.isEmpty() && fields.getLast().isEmpty()) {
            fields.removeLast();
        }
        return fields;
    }

    private static String stripped(String raw) {
        StringBuilder line = new StringBuilder(raw.length());
        for (int i = 0; i < raw.length(); i++) {
            char c = raw.charAt(i);
            // A spreadsheet's error value is data, and must not hide its row.
            boolean mark = c == '#' || c == '%' || raw.startsWith("//", i);
            if (mark
                    && (raw.substring(0, i).isBlank() || raw.charAt(i - 1) == ' ')
                    && !ERROR_VALUE.matcher(raw).region(i, raw.length()).lookingAt()) {
                break;
            }
            line.append(
                    switch (c) {
                        case '[', ']', '{', '}', '\u00a0', '\u202f', '\f' -> ' ';
                        case '\u2212', '\u2013' -> '-';
                        default -> c;
                    });
        }
        int end = line.length();
        while (end > 0 && " \t;,".indexOf(line.charAt(end - 1)) >= 0) {
            end--;
        }
        return line.substring(0, end).strip();
    }

    private static char separator(String line) {
        boolean commas = false;
        boolean blanks = false;
        boolean paddedCommas = false;
        boolean quoted = false;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            quoted ^= c == '"';
            if (!quoted) {
                if (c == ';') {
                    return ';';
                }
                blanks |= c <= ' ';
                commas |= c == ',';
                paddedCommas |= c == ',' && (i == 0 || line.charAt(i - 1) <= ' ' || line.charAt(i + 1) <= ' ');
            }
        }
        return paddedCommas || (commas && !blanks) ? ',' : ' ';
    }

    /** The field's value, NaN included, or null if it is not a number. */
    public static @Nullable Double number(String field) {
        boolean plain = !field.isEmpty();
        for (int i = 0; i < field.length() && plain; i++) {
            char c = field.charAt(i);
            plain = (c >= '+' && c <= '9' && c != '/') || c == 'e' || c == 'E';
        }
        if (plain) {
            try {
                return Double.parseDouble(field.replace(',', '.'));
            } catch (NumberFormatException _) {
                return null;
            }
        }
        return switch (field.toLowerCase(Locale.ROOT)) {
            case "inf", "+inf", "infinity", "+infinity", "\u221e", "+\u221e" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity", "-\u221e" -> Double.NEGATIVE_INFINITY;
            case "nan", "-nan", "+nan", "na", "#n/a" -> Double.NaN;
            default -> null;
        };
    }

    /**
     * Whether the fields count 0, 1, 2... or 1, 2, 3..., as the default header of pandas does, after at most one other.
     */
    static boolean countsColumns(List<String> fields) {
        int from = number(fields.getFirst()) == null ? 1 : 0;
        if (fields.size() - from < 3) {
            return false;
        }
        int first = fields.get(from).equals("1") ? 1 : 0;
        return IntStream.range(from, fields.size())
                .allMatch(i -> fields.get(i).equals(Integer.toString(first + i - from)));
    }

    /** Whether a line before the data is a title or header. A row of numbers with a typo in it is not. */
    static boolean isHeading(List<String> fields) {
        // A typo can hide the true separator, so fields that are not numbers are taken apart.
        List<String> parts = fields.stream()
                .flatMap(field -> number(field) == null ? SEPARATORS.splitAsStream(field) : Stream.of(field))
                .filter(part -> !part.isEmpty())
                .toList();
        long words = parts.stream().filter(part -> number(part) == null).count();
        return 2 * words >= parts.size()
                || (words > 0 && parts.size() < 7 && parts.getFirst().matches("\\p{L}.*"));
    }

    /** A field as it can safely be shown in a message. */
    public static String quote(String field) {
        String shown = field.length() > QUOTED_LENGTH ? field.substring(0, QUOTED_LENGTH) + "..." : field;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }
}
