package org.perm2vec.internal.cli;

import java.io.PrintWriter;
import java.util.function.Supplier;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Text;

/** Progress and notes on stderr, and Ctrl-C. Results alone go to stdout. */
final class Terminal implements Monitor {
    private static final long REDRAW_NANOS = 200_000_000;
    /** In a log, one line every so often replaces the live one. */
    private static final long LOG_NANOS = 15_000_000_000L;

    private final PrintWriter err;
    private final boolean live;
    private volatile boolean cancelled;
    private volatile boolean cooperative;
    private long shown = System.nanoTime();
    private long partStarted = shown;
    private double partFrom;
    private double lastDone = Double.POSITIVE_INFINITY;
    private int width;

    Terminal(PrintWriter err, boolean live) {
        this.err = err;
        this.live = live;
    }

    @Override
    public synchronized void progress(double done, Supplier<String> status) {
        long now = System.nanoTime();
        if (done < lastDone) {
            partStarted = now;
            partFrom = done;
        }
        lastDone = done;
        if (now - shown < (live ? REDRAW_NANOS : LOG_NANOS)) {
            return;
        }
        shown = now;
        String line = (Double.isNaN(done) ? "" : Text.format("%3.0f%%  ", 100 * done)) + status.get();
        if (done > partFrom) {
            long left = (long) ((now - partStarted) / 1e9 * (1 - done) / (done - partFrom));
            line += Text.format(", %d:%02d:%02d left", left / 3600, left / 60 % 60, left % 60);
        }
        clear();
        if (live) {
            err.print(line);
            width = line.length();
        } else {
            err.println(line);
        }
        err.flush();
    }

    @Override
    public synchronized void note(String line) {
        clear();
        err.println(line);
        err.flush();
    }

    /** Takes the live line away, before anything else is printed. */
    synchronized void clear() {
        if (width > 0) {
            err.print("\r" + " ".repeat(width) + "\r");
            err.flush();
            width = 0;
        }
    }

    @Override
    public boolean cancelled() {
        cooperative = true;
        return cancelled;
    }

    /** Asks the job to stop, and returns whether it is one that listens. */
    boolean cancel() {
        cancelled = true;
        return cooperative;
    }
}
