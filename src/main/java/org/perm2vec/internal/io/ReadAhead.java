package org.perm2vec.internal.io;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a pipe's words on a thread of its own, so that the whole ones can be handed over while the next is still
 * awaited.
 */
final class ReadAhead {
    /** A writer that is silent for this long has paused. */
    private static final long PAUSE_MILLIS = 10;

    /** No word waits for longer than this for others to fill its chunk, while the writer is the slower side. */
    private static final long PATIENCE_NANOS = 100_000_000;

    private final WordRows rows;
    private final int n;
    private final BooleanSupplier starved;
    private float[] buffer = new float[0];
    private int count;
    private int wanted;
    private boolean ended;
    private @Nullable Throwable failure;

    ReadAhead(WordRows rows, int n, BooleanSupplier starved) {
        this.rows = rows;
        this.n = n;
        this.starved = starved;
        Thread.ofPlatform().daemon().name("perm2vec-input").start(this::fill);
    }

    private void fill() {
        float[] word = new float[n];
        Throwable problem = null;
        try {
            for (boolean more = true; more; ) {
                more = rows.read(word, 1) == 1 && put(word);
            }
        } catch (IOException | InterruptedException | RuntimeException | Error e) {
            problem = e;
        }
        synchronized (this) {
            failure = problem;
            stop();
        }
    }

    private synchronized boolean put(float[] word) throws InterruptedException {
        while (count >= wanted && !ended) {
            wait();
        }
        if (!ended) {
            buffer = buffer.length < wanted * n ? Arrays.copyOf(buffer, wanted * n) : buffer;
            System.arraycopy(word, 0, buffer, count++ * n, n);
        }
        if (count == 1 || count == wanted) {
            notifyAll();
        }
        return !ended;
    }

    /** Waits for a word, and then for about {@code most} or a pause. At the end it gives none. */
    synchronized float[] take(int most) throws IOException {
        wanted = most;
        notifyAll();
        try {
            while (count == 0 && !ended) {
                wait();
            }
            long started = System.nanoTime();
            for (boolean paused = false; count < most && !ended && !paused; ) {
                int before = count;
                wait(PAUSE_MILLIS);
                paused = starved.getAsBoolean() && (count == before || System.nanoTime() - started > PATIENCE_NANOS);
            }
        } catch (InterruptedException e) {
            throw interrupted();
        }
        switch (failure) {
            case null -> {}
            case IOException e -> throw e;
            case RuntimeException e -> throw e;
            case Error e -> throw e;
            default -> throw new InterruptedIOException("the reader was interrupted");
        }
        float[] taken = Arrays.copyOf(buffer, count * n);
        count = 0;
        notifyAll();
        return taken;
    }

    /** Whether another word comes without a pause. */
    synchronized boolean hasMore() throws IOException {
        try {
            for (boolean paused = false; count == 0 && !ended && !paused; paused = starved.getAsBoolean()) {
                wait(PAUSE_MILLIS);
            }
        } catch (InterruptedException e) {
            throw interrupted();
        }
        return count > 0;
    }

    private static IOException interrupted() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("the thread was interrupted");
    }

    synchronized boolean isDrained() {
        return ended && count == 0 && failure == null;
    }

    synchronized void stop() {
        ended = true;
        notifyAll();
    }
}
