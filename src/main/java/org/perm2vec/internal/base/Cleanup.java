package org.perm2vec.internal.base;

import java.util.Collection;

/** Releases several things, even if some fail. */
public final class Cleanup {
    private Cleanup() {}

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
