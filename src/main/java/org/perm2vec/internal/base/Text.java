package org.perm2vec.internal.base;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Formats text for people. Numbers are printed alike in every locale. */
public final class Text {
    private Text() {}

    /** Ascending numbers, as in "0, 2 to 5". */
    public static String ranges(int[] numbers) {
        List<String> runs = new ArrayList<>();
        for (int first = 0, last = 0; first < numbers.length; first = ++last) {
            while (last + 1 < numbers.length && numbers[last + 1] == numbers[last] + 1) {
                last++;
            }
            runs.add(numbers[first] + (last == first ? "" : (last == first + 1 ? ", " : " to ") + numbers[last]));
        }
        return String.join(", ", runs);
    }

    /**
     * Breaks a line at its spaces into lines of less than {@code width} characters. The later ones start with the indent. A word that does
     * not fit after the indent goes without it. A path that is longer than a whole line is broken after a slash, and no other word is cut.
     */
    public static Stream<String> wrap(String line, int width, String indent) {
        if (line.length() < width) {
            return Stream.of(line);
        }
        List<String> lines = new ArrayList<>();
        String current = "";
        // Spaces, and then a word that fits on a line, or else its part up to a slash, or else all of it.
        Pattern piece = Pattern.compile(" *([^ ]{1," + Math.max(1, width - 1) + "}(?![^ ])|[^ /]*/|[^ ]+)");
        for (Matcher next = piece.matcher(line); next.find(); ) {
            if (current.isEmpty() || current.length() + next.group().length() < width) {
                current += next.group();
            } else {
                lines.add(current);
                String word = next.group(1);
                current = indent.length() + word.length() < width ? indent + word : word;
            }
        }
        lines.add(current);
        return lines.stream();
    }

    /** As in "1 shard" or "1,200 shards". */
    public static String count(long number, String noun) {
        return format("%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    /** A size in decimal units, as in "1.2 GB". */
    public static String bytes(double count) {
        int thousands = Math.clamp((long) (Math.log10(count) / 3), 1, 5);
        return format("%.1f %cB", count / Math.pow(1000, thousands), "kMGTP".charAt(thousands - 1));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    public static String format(String format, Object... arguments) {
        return String.format(Locale.ROOT, format, arguments);
    }
}
