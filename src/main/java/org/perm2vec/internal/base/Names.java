package org.perm2vec.internal.base;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Spells enum constants as the command line and stored formats do: lower case, with hyphens. */
public final class Names {
    private Names() {}

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Finds a constant by its spelling; {@code what} names the choice in the error. */
    public static <E extends Enum<E>> E parse(Class<E> type, String text, Object what) {
        List<String> names = Stream.of(type.getEnumConstants()).map(Names::of).toList();
        return type.getEnumConstants()[names.indexOf(find(names, text, what))];
    }

    /** Finds the text among these names, ignoring case; {@code what} names the choice in the error. */
    public static String find(List<String> names, String text, Object what) {
        return names.stream()
                .filter(text::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "unknown " + what + " '" + text + "'; choose from " + String.join(", ", names)));
    }
}
