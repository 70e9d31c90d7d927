package org.perm2vec.internal.base;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Numbers are printed alike in every locale. */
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

    /** A line broken at its spaces into lines of less than {@code width} characters. Later ones start with the indent. */
    public static Stream<String> wrap(String line, int width, String indent) {
        int cut = line.length() < width ? -1 : line.lastIndexOf(' ', width - 1);
        return cut <= indent.length()
                ? Stream.of(line)
                : Stream.concat(
                        Stream.of(line.substring(0, cut)), wrap(indent + line.substring(cut + 1), width, indent));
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
