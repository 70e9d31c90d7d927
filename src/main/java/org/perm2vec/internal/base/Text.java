package org.perm2vec.internal.base;

import java.util.Locale;

/** Numbers are printed alike in every locale. */
public final class Text {
    private Text() {}

    @SuppressWarnings("AnnotateFormatMethod")
    public static String format(String format, Object... arguments) {
        return String.format(Locale.ROOT, format, arguments);
    }
}
