package org.perm2vec.internal.option;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;

/**
 * The declaration of one option. Its flag, its Python keyword, its checks and its place in stored settings follow from this.
 *
 * @param syntax its name, in lower case with hyphens, and what stands for its value in the help: "top=K"
 * @param fallback its default, if it has one
 * @param help the text of --help. Its first line lacks the full stop, and the default is added to it. In it, {} stands for the names
 *     that the option takes. A later line with two spaces in it is one value and its meaning, and any other is a paragraph
 */
public record Option<T>(
        String syntax,
        Role role,
        Values<T> values,
        @Nullable T fallback,
        String help) {
    /** What an option means for an experiment. Stored work is continued only if all that defines it is the same. */
    public enum Role {
        /** It defines the experiment. It is stored and shown in the label unless it has its default, so work from before it still matches. */
        DEFINING,
        /** It defines the experiment, and the formats have always had it. So it is stored at its default too, and is no addition to the label. */
        BASIC,
        /** It defines the experiment through what it makes, such as a matrix or a model. That is stored in its place. */
        INDIRECT,
        /** It says how much of an experiment to do, and may differ from run to run. It is stored. */
        EXTENT,
        /** As {@link #EXTENT}, but it is not stored at its default, which sets no limit. */
        LIMIT,
        /** It changes no count. */
        NEUTRAL;

        public boolean defines() {
            return this == DEFINING || this == BASIC || this == INDIRECT;
        }
    }

    public static <T> Option<T> declare(String syntax, Role role, Values<T> values, @Nullable T fallback) {
        return new Option<>(syntax, role, values, fallback, "");
    }

    /** Declares an option that is no part of an experiment. */
    public static <T> Option<T> declare(String syntax, Values<T> values, @Nullable T fallback) {
        return declare(syntax, Role.NEUTRAL, values, fallback);
    }

    public Option<T> help(String text) {
        return new Option<>(syntax, role, values, fallback, text);
    }

    /** A copy with another default, for a command that has its own. */
    public Option<T> byDefault(T value) {
        return new Option<>(syntax, role, values, value, help);
    }

    public String name() {
        int end = syntax.indexOf('=');
        return end < 0 ? syntax : syntax.substring(0, end);
    }

    /** Its name in stored settings. */
    public String key() {
        return switch (name()) {
            case "ebn0" -> "ebn0_db";
            case "shard" -> "part";
            default -> name().replace('-', '_');
        };
    }

    /** The value, with a name in its usual case. Refuses one outside the limits. */
    @SuppressWarnings("unchecked")
    public T check(Object value) {
        for (Object one : value instanceof List<?> list ? list : List.of(value)) {
            if (one instanceof Number number && !values.allows().test(number.doubleValue())) {
                throw new BadInputException(this + " must be " + values.limit() + ", not " + one);
            }
        }
        return (T) (values.names().isEmpty() ? value : Names.find(values.names(), value.toString(), this));
    }

    /** The option with this value, as the reader of a message would write it: --top 5 or top=5. */
    public String with(Object value) {
        return Audience.current().spell(this, value);
    }

    /** The option's name, as the reader of a message would write it. */
    @Override
    public String toString() {
        return Audience.current().spell(this);
    }
}
