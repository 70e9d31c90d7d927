package org.perm2vec.internal.base;

import java.util.function.Supplier;

/** What a long job tells its user, and how it learns that it should stop. */
public interface Monitor {
    Monitor SILENT = new Monitor() {};

    /** The share done, from 0 to 1, of the part in hand, or NaN if unknown. May be called often; the text is built only when it is shown. */
    default void progress(double done, Supplier<String> status) {}

    /** A line worth keeping. */
    default void note(String line) {}

    /** Whether the job should save its work and stop. */
    default boolean cancelled() {
        return false;
    }
}
