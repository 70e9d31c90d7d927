package org.perm2vec.internal.base;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Spells enum constants as the command line and stored formats do: lower case, with hyphens. */
public final class Names {
    private Names() {}

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Finds a constant by its spelling; {@code what} names the choice in the error. */
    public static <E extends Enum<E>> E parse(Class<E> type, String text, String what) {
        List<String> names = new ArrayList<>();
        for (E constant : type.getEnumConstants()) {
            if (of(constant).equalsIgnoreCase(text)) {
                return constant;
            }
            names.add(of(constant));
        }
        throw new BadInputException("unknown " + what + " '" + text + "'; choose from " + String.join(", ", names));
    }
}
