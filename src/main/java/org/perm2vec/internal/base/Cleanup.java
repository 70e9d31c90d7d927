package org.perm2vec.internal.base;

import java.util.Collection;
import java.util.function.Supplier;

/** Releases several things, even if some fail. */
public final class Cleanup {
    private Cleanup() {}

    /** Opens something; if that fails, releases what was opened before it. */
    public static <T> T onFailure(Runnable release, Supplier<T> open) {
        try {
            return open.get();
        } catch (RuntimeException e) {
            release.run();
            throw e;
        }
    }

    /** Runs every step, then throws the first failure. */
    public static void all(Collection<Runnable> steps) {
        RuntimeException first = null;
        for (Runnable step : steps) {
            try {
                step.run();
            } catch (RuntimeException e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw first;
        }
    }
}
