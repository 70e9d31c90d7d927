package org.perm2vec;

/** Follows a long job, and can stop it. Every method is called on the thread that runs the job. */
public interface Progress {
    /** Ignores everything, and never cancels. */
    Progress NONE = new Progress() {};

    /**
     * Reports how far the job is.
     *
     * @param done the finished share, from 0 to 1, of the current point of a simulation, or of a dataset's missing
     *     shards
     * @param status a line to show to the user
     */
    default void advanced(double done, String status) {}

    /** A line that the command line would print on stderr. Warnings begin with "warning: ". */
    default void note(String line) {}

    /** Reports the result of a simulation at one Eb/N0, as soon as it is known. */
    default void finished(ErrorRate point) {}

    /**
     * Whether the job should stop. The job asks this between its steps. Once it is true, the job saves its work and
     * throws a {@link java.util.concurrent.CancellationException}. Prefer this to an interrupt, which also breaks the
     * saving.
     */
    default boolean cancelled() {
        return false;
    }
}
