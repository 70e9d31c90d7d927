package org.perm2vec.internal.cli;

import java.io.Console;
import java.io.File;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Text;

/** Shows progress and notes on stderr, and passes Ctrl-C on to the job. Only results go to stdout. */
final class Terminal implements Monitor {
    private static final long REDRAW_NANOS = 200_000_000;
    /** A log cannot be redrawn, so it gets a new line of progress this often. */
    private static final long LOG_NANOS = 15_000_000_000L;
    /** What a terminal shows at the cursor when Ctrl-C is pressed. */
    private static final String ECHO = "^C";

    private final PrintWriter err;
    private final StandardOutput out;

    /** The columns of the terminal that stderr is, or 0 if it is none. */
    private final int columns;

    private final boolean live;
    private volatile boolean cancelled;
    /** Whether the job has begun to ask {@link #cancelled}, and so will stop by itself. */
    private volatile boolean cooperative;

    private boolean silenced;
    private long shown = System.nanoTime();
    private long partStarted = shown;
    private double partFrom;
    private double lastDone = Double.POSITIVE_INFINITY;
    /** The characters on the cursor's line, which must be erased before anything else is printed. */
    private int drawn;

    private Terminal(StandardOutput out, PrintWriter err, int columns) {
        this.out = out;
        this.err = err;
        this.columns = columns;
        live = columns > 0;
    }

    /** The writers of a caller in this JVM, as a terminal of so many columns, or with 0 as no terminal. */
    static Terminal of(PrintWriter out, PrintWriter err, int columns) {
        return new Terminal(new StandardOutput(out, columns > 0 ? columns : StandardOutput.UNLIMITED), err, columns);
    }

    /** The streams of this process. The launcher says which are terminals, and how wide. The Windows launcher cannot. */
    static Terminal ofProcess() {
        boolean windowsConsole = File.separatorChar == '\\'
                && Optional.ofNullable(System.console())
                        .filter(Console::isTerminal)
                        .isPresent();
        int width = Integer.getInteger("perm2vec.stdout.columns", windowsConsole ? 80 : StandardOutput.UNLIMITED);
        return new Terminal(
                new StandardOutput(width),
                new PrintWriter(System.err, true, System.err.charset()),
                Integer.getInteger("perm2vec.stderr.columns", 0));
    }

    StandardOutput out() {
        return out;
    }

    PrintWriter err() {
        return err;
    }

    @Override
    public synchronized void progress(double done, Supplier<String> status) {
        long now = System.nanoTime();
        if (done < lastDone) {
            partStarted = now;
            partFrom = done;
        }
        lastDone = done;
        if (silenced || now - shown < (live ? REDRAW_NANOS : LOG_NANOS)) {
            return;
        }
        shown = now;
        String line = (Double.isNaN(done) ? "" : Text.format("%3.0f%%  ", 100 * done)) + status.get();
        String end = "";
        if (done > partFrom) {
            long left = (long) ((now - partStarted) / 1e9 * (1 - done) / (done - partFrom));
            end = Text.format(", %d:%02d:%02d left", left / 3600, left / 60 % 60, left % 60);
        }
        clear();
        if (live) {
            // A line that wraps cannot be taken away again.
            int room = columns - 1 - ECHO.length() - end.length();
            line = room > 0 ? shortened(line, room) + end : "";
            err.print(line);
            drawn = line.length();
        } else {
            err.println(line + end);
        }
        err.flush();
    }

    /** Drops whole clauses from the end, or else words, until at most {@code room} characters are left. */
    private static String shortened(String line, int room) {
        if (line.length() <= room) {
            return line;
        }
        int clause = line.lastIndexOf(", ", room);
        return line.substring(0, clause > 0 ? clause : Math.max(0, line.lastIndexOf(' ', room)));
    }

    /** A terminal gets the note broken between words, and a log gets it whole. */
    @Override
    public synchronized void note(String line) {
        if (!silenced) {
            clear();
            line.lines()
                    .flatMap(part -> Text.wrap(part, live ? columns : StandardOutput.UNLIMITED, "  "))
                    .forEach(err::println);
            err.flush();
        }
    }

    /** The last note of a process that is about to end. The job's threads still run, but nothing more of theirs is shown. */
    synchronized void lastNote(String line) {
        note(line);
        silenced = true;
    }

    /** Takes the live line away, before anything else is printed. */
    synchronized void clear() {
        if (drawn > 0) {
            err.print("\r" + " ".repeat(drawn) + "\r");
            err.flush();
            drawn = 0;
        }
    }

    @Override
    public boolean cancelled() {
        cooperative = true;
        return cancelled || out.isGone();
    }

    /** Why {@link #cancelled} said so. */
    String whyCancelled() {
        return cancelled || !out.isGone() ? "interrupted" : out.failure().orElse("standard output was closed");
    }

    /** Ends a job that has nothing to save, if nobody would see its results. */
    void requireReader() {
        if (out.isGone()) {
            throw new CancellationException("the rest was not run");
        }
    }

    /** Asks the job to stop, and returns whether it will do so by itself. */
    synchronized boolean cancel() {
        drawn += live ? ECHO.length() : 0;
        clear();
        cancelled = true;
        return cooperative;
    }
}
