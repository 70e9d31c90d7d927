package org.perm2vec;

import java.util.Iterator;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.Workers;

/**
 * Shares the words of a call among workers. The caller's buffers are read and written on the calling thread alone, so none is touched
 * once the call has ended, however it ends.
 */
final class Pool<R> implements AutoCloseable {
    /** Less work than this, in multiply-adds, is done before another thread would have woken. */
    private static final double LITTLE_WORK = 1e7;

    /** Reads some words, and returns the work on them. */
    interface Splitter<R> {
        Task<R> read(int first, int count);
    }

    /** Computes on a worker, and returns what writes the results. */
    interface Task<R> {
        Runnable compute(R resource);
    }

    private final Workers<R> workers;

    Pool(Workers<R> workers) {
        this.workers = workers;
    }

    /** No task has more than {@code most} words. */
    void run(int words, int most, double workPerWord, Splitter<R> splitter) {
        if (words == 1 || (words > 0 && words <= most && words * workPerWord < LITTLE_WORK)) {
            workers.here(splitter.read(0, words)::compute).run();
            return;
        }
        int size = Math.clamp(Math.ceilDiv(words, workers.count()), 1, most);
        Iterator<Task<R>> tasks = IntStream.range(0, Math.ceilDiv(words, size))
                .mapToObj(task -> splitter.read(task * size, Math.min(size, words - task * size)))
                .iterator();
        workers.map(tasks, (resource, task) -> task.compute(resource), Runnable::run);
    }

    @Override
    public void close() {
        workers.close();
    }
}
