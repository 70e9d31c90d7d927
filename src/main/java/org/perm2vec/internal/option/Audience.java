package org.perm2vec.internal.option;

import java.util.Arrays;
import java.util.Objects;

/** Who reads a message, and so how an option is spelled in it. */
public enum Audience {
    COMMAND_LINE,
    JAVA,
    PYTHON;

    /** The threads that a job starts write for the job's reader. */
    private static final ThreadLocal<Audience> OF_THREAD = new InheritableThreadLocal<>();

    private static volatile Audience ofProcess = JAVA;

    static Audience current() {
        return Objects.requireNonNullElse(OF_THREAD.get(), ofProcess);
    }

    /** Makes this the reader wherever {@link #during} names none. The Python package calls it. */
    public void ownProcess() {
        ofProcess = this;
    }

    /** Does work whose messages are for this reader. */
    public <T, X extends Throwable> T during(ScopedValue.CallableOp<T, X> work) throws X {
        Audience before = OF_THREAD.get();
        OF_THREAD.set(this);
        try {
            return work.call();
        } finally {
            OF_THREAD.set(before);
        }
    }

    /** As in --min-sum-scale, minSumScale or min_sum_scale. */
    public String spell(Option<?> option) {
        return switch (this) {
            case COMMAND_LINE -> "--" + option.name();
            case JAVA ->
                Arrays.stream(option.name().split("-", -1))
                        .reduce((a, b) -> a + Character.toUpperCase(b.charAt(0)) + b.substring(1))
                        .orElseThrow();
            case PYTHON -> option.name().replace('-', '_');
        };
    }

    /** As in --select none, select("none") or select="none". */
    String spell(Option<?> option, Object value) {
        String literal = option.values().type() == String.class ? "\"" + value + "\"" : value.toString();
        return spell(option)
                + switch (this) {
                    case COMMAND_LINE -> option.values().type() == Boolean.class ? "" : " " + value;
                    case JAVA -> "(" + literal + ")";
                    case PYTHON -> "=" + (option.values().type() == Boolean.class ? "True" : literal);
                };
    }
}
