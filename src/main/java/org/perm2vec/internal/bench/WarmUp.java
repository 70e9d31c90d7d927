package org.perm2vec.internal.bench;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import org.perm2vec.internal.base.Jit;

/**
 * Runs a job until the JIT has compiled it. A steady time alone does not show that. Vector code can run a thousand
 * times slower for seconds on end, while it waits for the compiler or is not yet hot. But until it is compiled its
 * vectors are objects, so the amount of garbage shows its state.
 */
final class WarmUp {
    private static final double MOST_SECONDS = 30;
    private static final double SLICE_SECONDS = 0.04;
    private static final int QUIET_SLICES = 3;
    private static final double MOST_CHANGE = 1.2;
    /** A time that still changes after this many slices in which the JIT was idle is the machine's doing. */
    private static final int RESTLESS_SLICES = 12;
    /**
     * Compiled code leaves fewer bytes of garbage than these for each call and word, or else for each second. A call to
     * a GPU leaves up to 20,000.
     */
    private static final double CALL_GARBAGE = 32_768;

    private static final double WORD_GARBAGE = 512;
    private static final double GARBAGE_RATE = 5e7;

    private WarmUp() {}

    /** Returns whether the job runs as compiled code. */
    static boolean run(Race.Contestant job) {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long end = System.nanoTime() + (long) (MOST_SECONDS * 1e9);
        double last = Double.NaN;
        for (int quiet = 0, steady = 0; steady < QUIET_SLICES && quiet < RESTLESS_SLICES; ) {
            if (System.nanoTime() > end) {
                return false;
            }
            job.forget();
            long compiled = compiler == null ? 0 : compiler.getTotalCompilationTime();
            long garbage = garbage();
            long started = System.nanoTime();
            Race.Turn turn = job.turn(SLICE_SECONDS);
            double seconds = (System.nanoTime() - started) / 1e9;
            boolean boxed = garbage() - garbage
                    > Math.max(CALL_GARBAGE * turn.calls() + WORD_GARBAGE * turn.words(), GARBAGE_RATE * seconds);
            Jit.awaitIdle(end);
            boolean idle = !boxed && (compiler == null || compiler.getTotalCompilationTime() - compiled < 10);
            boolean same = turn.seconds() < MOST_CHANGE * last && last < MOST_CHANGE * turn.seconds();
            quiet = idle ? quiet + 1 : 0;
            // A long call counts for as many slices as it fills.
            steady = !idle ? 0 : (same ? steady : 0) + Math.max(1, (int) (seconds / SLICE_SECONDS));
            last = turn.seconds();
        }
        return true;
    }

    private static long garbage() {
        return ManagementFactory.getThreadMXBean() instanceof com.sun.management.ThreadMXBean threads
                ? threads.getTotalThreadAllocatedBytes()
                : 0;
    }
}
