package org.perm2vec.internal.base;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Threads that each borrow one costly resource, such as a decoder. Resources open on first use and close with this.
 * There may be more workers than may compute at once. A spare one then computes while another {@link #sleep sleeps}.
 */
public final class Workers<R> implements AutoCloseable {
    /** The semaphore of which this thread holds a permit to compute. */
    private static final ScopedValue<Semaphore> COMPUTING = ScopedValue.newInstance();

    private final int count;
    private final IntFunction<R> open;
    private final Cleanup releases;
    private final ExecutorService threads;
    private final Queue<R> idle = new ConcurrentLinkedQueue<>();
    private final AtomicInteger opened = new AtomicInteger();
    /** One permit for each resource, since calling threads borrow resources too. */
    private final Semaphore permits;
    /** One permit for each worker that may compute at once. */
    private final Semaphore computing;
    /** Calls share the read lock, and closing takes the write lock. */
    private final ReadWriteLock calls = new ReentrantReadWriteLock();

    private volatile boolean closed;

    /**
     * {@code open} takes the worker's number, from 0 to {@code count - 1}. It adds to {@code releases} what must close
     * with this.
     */
    public Workers(int count, IntFunction<R> open, Cleanup releases) {
        this(count, count, open, releases);
    }

    /** Workers of which only {@code atOnce} may compute at a time. */
    public Workers(int count, int atOnce, IntFunction<R> open, Cleanup releases) {
        this.count = count;
        computing = new Semaphore(atOnce, true);
        this.open = open;
        this.releases = releases;
        permits = new Semaphore(count);
        threads = Executors.newFixedThreadPool(
                count, Thread.ofPlatform().daemon().name("perm2vec-", 0).factory());
    }

    public int count() {
        return count;
    }

    /**
     * Applies {@code task} to the items side by side, and hands the results to {@code sink} in order, on the calling
     * thread. Only a few items are drawn ahead, so memory stays flat. Several threads may call this at once. If it
     * throws, the tasks under way are {@link Stopping stopped}.
     */
    public <I, T> void map(Iterator<I> items, BiFunction<R, I, T> task, Consumer<T> sink) {
        Deque<Future<T>> running = new ArrayDeque<>();
        AtomicBoolean abandoned = new AtomicBoolean();
        calls.readLock().lock();
        try {
            requireOpen();
            while (items.hasNext()) {
                I item = items.next();
                running.add(threads.submit(() ->
                        Stopping.when(abandoned::get, () -> borrow(resource -> task.apply(resource, item)))));
                if (running.size() > 2 * count) {
                    sink.accept(await(running.remove()));
                }
            }
            while (!running.isEmpty()) {
                sink.accept(await(running.remove()));
            }
        } finally {
            abandoned.set(true);
            running.forEach(future -> future.cancel(false));
            calls.readLock().unlock();
        }
    }

    /**
     * Does one task on the calling thread, since waking another takes longer than decoding a word. An interrupt that
     * comes meanwhile stops it.
     */
    public <T> T here(Function<R, T> task) {
        calls.readLock().lock();
        try {
            requireOpen();
            Thread caller = Thread.currentThread();
            boolean already = caller.isInterrupted();
            return Stopping.when(() -> !already && caller.isInterrupted(), () -> borrow(task));
        } finally {
            calls.readLock().unlock();
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the decoder is closed");
        }
    }

    /** Runs a wait, as for a device. If this thread is a worker, another may compute meanwhile. */
    public static void sleep(Runnable wait) {
        if (!COMPUTING.isBound()) {
            wait.run();
            return;
        }
        COMPUTING.get().release();
        try {
            wait.run();
        } finally {
            COMPUTING.get().acquireUninterruptibly();
        }
    }

    private <T> T borrow(Function<R, T> task) {
        permits.acquireUninterruptibly();
        computing.acquireUninterruptibly();
        try {
            return ScopedValue.where(COMPUTING, computing).call(() -> withResource(task));
        } finally {
            computing.release();
            permits.release();
        }
    }

    private <T> T withResource(Function<R, T> task) {
        R resource = idle.poll();
        if (resource == null) {
            resource = open.apply(opened.getAndIncrement() % count);
        }
        try {
            return task.apply(resource);
        } finally {
            idle.add(resource);
        }
    }

    private static <T> T await(Future<T> future) {
        try {
            return Stopping.await(future);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the thread was interrupted");
        }
    }

    /** Lets the calls under way finish, even if this thread is interrupted. Later ones throw IllegalStateException. */
    @Override
    public void close() {
        closed = true;
        calls.writeLock().lock();
        try {
            threads.close();
            releases.close();
        } finally {
            calls.writeLock().unlock();
        }
    }
}
