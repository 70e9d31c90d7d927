package org.perm2vec.internal.option;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Names;

/**
 * The values that an option takes.
 *
 * @param type that of the value, or of each value in its list
 * @param names the texts that it takes, in any case; empty for any value of its type
 * @param limit says in words which numbers {@code allows} passes, such as "at least 1"
 */
public record Values<T>(Class<?> type, boolean several, List<String> names, String limit, DoublePredicate allows) {
    public static final Values<Boolean> SWITCH = any(Boolean.class);
    public static final Values<String> TEXT = any(String.class);
    public static final Values<Path> FILE = any(Path.class);
    public static final Values<Integer> INT = any(Integer.class);
    public static final Values<Long> LONG = any(Long.class);
    public static final Values<Float> FLOAT = any(Float.class);
    public static final Values<Double> REAL = any(Double.class);

    private static <T> Values<T> any(Class<T> type) {
        return new Values<>(type, false, List.of(), "", _ -> true);
    }

    public static Values<String> oneOf(String... names) {
        return new Values<>(String.class, false, List.of(names), "", _ -> true);
    }

    public static Values<String> oneOf(Enum<?>[] constants) {
        return oneOf(Stream.of(constants).map(Names::of).toArray(String[]::new));
    }

    public Values<T> atLeast(long least) {
        return new Values<>(type, several, names, "at least " + least, x -> x >= least);
    }

    public Values<T> between(Number least, Number most) {
        return new Values<>(
                type,
                several,
                names,
                "between " + least + " and " + most,
                x -> x >= least.doubleValue() && x <= most.doubleValue());
    }

    public Values<T> positive() {
        return new Values<>(type, several, names, "above 0", x -> x > 0);
    }

    /** Adds an upper limit to the lower one that was set before. */
    public Values<T> atMost(long most) {
        return new Values<>(type, several, names, limit + " and at most " + most, allows.and(x -> x <= most));
    }

    public Values<List<T>> list() {
        return new Values<>(type, true, names, limit, allows);
    }
}
