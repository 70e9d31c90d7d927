package org.perm2vec.internal.base;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Things to release, last first. Closing releases them all, even if some fail, and then throws the first failure. */
public final class Cleanup implements AutoCloseable {
    private final Deque<Runnable> steps = new ConcurrentLinkedDeque<>();

    /** Opens something; if that fails, releases what was opened before it. */
    public static <T> T onFailure(Runnable release, Supplier<T> open) {
        try {
            return open.get();
        } catch (RuntimeException e) {
            release.run();
            throw e;
        }
    }

    public void add(Runnable release) {
        steps.push(release);
    }

    /** Returns the thing, which is closed with this. */
    public <T> T own(T thing, Consumer<T> release) {
        add(() -> release.accept(thing));
        return thing;
    }

    public boolean isEmpty() {
        return steps.isEmpty();
    }

    @Override
    public void close() {
        RuntimeException first = null;
        while (!isEmpty()) {
            try {
                steps.pop().run();
            } catch (RuntimeException e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw first;
        }
    }
}
