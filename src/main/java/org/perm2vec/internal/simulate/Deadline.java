package org.perm2vec.internal.simulate;

import org.perm2vec.internal.base.Monitor;

/**
 * Says when a point must give up its current step, because its time is over or the user has cancelled. The step first
 * gets a little time to end by itself, so that no word is lost.
 */
final class Deadline {
    private static final double GRACE_SECONDS = 1.5;
    /** A point that has no estimate yet gets this long. */
    private static final double PATIENCE_SECONDS = 10;

    private final PointState state;
    private final Monitor monitor;
    private final long started = System.nanoTime();
    private final double allowed;
    private double cancelledAt = Double.POSITIVE_INFINITY;

    Deadline(PointState state, Monitor monitor) {
        this.state = state;
        this.monitor = monitor;
        allowed = Math.max(0, state.secondsLeft());
    }

    private double elapsed() {
        return (System.nanoTime() - started) / 1e9;
    }

    boolean isCancelled() {
        if (Double.isInfinite(cancelledAt) && monitor.cancelled()) {
            cancelledAt = elapsed();
        }
        return Double.isFinite(cancelledAt);
    }

    /** Whether the point is past its time limit by more than can be allowed. */
    boolean isOverdue() {
        return elapsed() > allowed + (state.canEnd() ? GRACE_SECONDS : PATIENCE_SECONDS);
    }

    boolean endsTheStep() {
        return isOverdue() || (isCancelled() && elapsed() > cancelledAt + GRACE_SECONDS);
    }
}
