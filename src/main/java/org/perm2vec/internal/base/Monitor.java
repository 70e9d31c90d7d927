package org.perm2vec.internal.base;

import java.util.function.Supplier;

/** What a long job tells its user, and how it learns that it should stop. */
public interface Monitor {
    Monitor SILENT = new Monitor() {};

    /**
     * Reports how far the job has come. It may be called often, since the text is built only when it is shown.
     *
     * @param done the finished share of the current part, from 0 to 1, or NaN if that is unknown
     */
    default void progress(double done, Supplier<String> status) {}

    /** Tells the user something that should stay in view, such as a warning. */
    default void note(String line) {}

    /** Whether the job should save its work and stop. A job that has asked once must go on asking, because Ctrl-C then waits for it. */
    default boolean cancelled() {
        return false;
    }
}
