package org.perm2vec.internal.io;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Bits that are written without separators, as in 0110100. */
final class BitStrings {
    /** A string of bits. It may have Python's prefix, or a mark by which a spreadsheet keeps the leading zeros. */
    private static final Pattern STRING = Pattern.compile("(?:0b|'|=)?([01]+)'?");
    /** What no one would write for an LLR: a string of bits, also once a spreadsheet has made a number of it. */
    private static final Pattern UNLIKE_AN_LLR =
            Pattern.compile("0[01]{4,}|(?=.{6})10*1[01]*|1[.,]0*1[01]*[eE]\\+?(0?[6-9]|[1-9]\\d+)");

    private BitStrings() {}

    /**
     * A field for each bit, if the line is one string, one of n bits after an index, or groups that make up n bits. Any
     * other line stays as it is.
     */
    static List<String> split(List<String> fields, int n) {
        if (fields.size() > 1 && fields.size() >= n) {
            return fields;
        }
        List<String> last = bits(fields.getLast());
        if (fields.size() == 2 && last.size() == n) {
            return Stream.concat(Stream.of(fields.getFirst()), last.stream()).toList();
        }
        List<List<String>> groups = fields.stream().map(BitStrings::bits).toList();
        List<String> all = groups.stream().flatMap(List::stream).toList();
        return groups.stream().noneMatch(List::isEmpty) && (fields.size() == 1 || all.size() == n) ? all : fields;
    }

    private static List<String> bits(String field) {
        Matcher string = STRING.matcher(field);
        return string.matches()
                ? string.group(1).chars().mapToObj(Character::toString).toList()
                : List.of();
    }

    static boolean isUnlikeAnLlr(String field) {
        return UNLIKE_AN_LLR.matcher(field).matches();
    }
}
