package org.perm2vec.internal.base;

import java.lang.management.ManagementFactory;
import java.util.concurrent.locks.LockSupport;
import javax.management.JMException;
import javax.management.ObjectName;

/** HotSpot's just-in-time compiler, which works beside the program. */
public final class Jit {
    private static final long PAUSE_NANOS = 20_000_000;

    private Jit() {}

    /**
     * Sleeps until it has no method in hand or waiting, or until this {@link System#nanoTime}. On one core that also
     * gives it the core.
     */
    public static void awaitIdle(long deadline) {
        while (isCompiling() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    /** Looks at the compiler's queue. The total compilation time would show a method only once it is compiled. */
    private static boolean isCompiling() {
        try {
            Object queue = ManagementFactory.getPlatformMBeanServer()
                    .invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), "compilerQueue", null, null);
            return String.valueOf(queue).contains("::");
        } catch (JMException _) {
            return false;
        }
    }
}
