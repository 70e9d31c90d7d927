package org.perm2vec.internal.bench;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;

/** Times several jobs in turns, so that drift in the machine's speed falls on all alike. */
final class Race {
    private static final int TURNS = 5;
    private static final double MAX_WARM_UP_SECONDS = 10;
    private static final double WARM_UP_SLICE = 0.1;

    private Race() {}

    /** Each job does some work and returns how much. Gives the median over the turns of each job's seconds per unit. */
    static double[] secondsPerUnit(List<LongSupplier> jobs, double secondsEach) {
        jobs.forEach(Race::warmUp);
        double[][] turns = new double[jobs.size()][TURNS];
        for (int turn = 0; turn < TURNS; turn++) {
            for (int j = 0; j < jobs.size(); j++) {
                turns[j][turn] = time(jobs.get(j), secondsEach / TURNS);
            }
        }
        return Arrays.stream(turns)
                .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[TURNS / 2])
                .toArray();
    }

    /** Runs a job until the JIT has all but stopped compiling. */
    static void warmUp(LongSupplier job) {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long started = System.nanoTime();
        for (int quiet = 0; quiet < 2 && System.nanoTime() - started < MAX_WARM_UP_SECONDS * 1e9; ) {
            long before = compiler.getTotalCompilationTime();
            time(job, WARM_UP_SLICE);
            quiet = compiler.getTotalCompilationTime() - before < 10 ? quiet + 1 : 0;
        }
    }

    private static double time(LongSupplier job, double seconds) {
        long started = System.nanoTime();
        long units = 0;
        do {
            units += job.getAsLong();
        } while (System.nanoTime() - started < seconds * 1e9);
        return (System.nanoTime() - started) / 1e9 / units;
    }
}
