package org.perm2vec.internal.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** Times several jobs in turns, so that drift in the machine's speed falls on all alike. */
final class Race {
    /** Times that lie within this factor agree. */
    static final double AGREEMENT = 1.15;
    /** A job that is not yet steady takes up to this many times the usual rounds. */
    private static final int EXTENSION = 3;
    /** A job whose calls are longer than a turn sits some rounds out, but has this many turns. */
    static final int LEAST_TURNS = 5;

    /** What a stretch of calls gave: a time, in the job's own measure. */
    record Turn(double seconds, long calls, long words) {}

    /** A job that can be timed in turns. */
    interface Contestant {
        /** Calls the job for about this long, and at least once. */
        Turn turn(double seconds);

        /** Discards the turns so far. */
        void forget();

        /** Whether the turns so far give a figure that can be trusted. */
        boolean isSteady();
    }

    /** A job's seconds per unit of work, and whether it ran as compiled code at a steady pace. */
    record Timing(double seconds, boolean steady) {}

    private Race() {}

    /** Warms the jobs up and times them. A call of a job does some work, and returns how many units that was. */
    static List<Timing> secondsPerUnit(List<LongSupplier> jobs, double secondsEach) {
        List<Means> runners = jobs.stream().map(Means::new).toList();
        List<Boolean> warm = runners.stream().map(WarmUp::run).toList();
        run(runners, secondsEach, LEAST_TURNS);
        return IntStream.range(0, jobs.size())
                .mapToObj(j -> new Timing(
                        runners.get(j).latest()[LEAST_TURNS / 2],
                        warm.get(j) && runners.get(j).isSteady()))
                .toList();
    }

    /** Times jobs that are warm, in rounds that are a multiple of {@link #LEAST_TURNS}. */
    static void run(List<? extends Contestant> jobs, double secondsEach, int rounds) {
        jobs.forEach(Contestant::forget);
        double slice = secondsEach / rounds;
        double[] spent = new double[jobs.size()];
        for (int round = 0; round < EXTENSION * rounds; round++) {
            for (int j = 0; j < jobs.size(); j++) {
                boolean hasTime = spent[j] < (round + 1) * slice;
                if (round < rounds
                        ? hasTime || round % (rounds / LEAST_TURNS) == 0
                        : hasTime && !jobs.get(j).isSteady()) {
                    long started = System.nanoTime();
                    jobs.get(j).turn(slice);
                    spent[j] += (System.nanoTime() - started) / 1e9;
                }
            }
        }
    }

    /**
     * A job whose figure is the median of its latest turns' means. It is steady if those agree, but for the quickest
     * and the slowest.
     */
    private static final class Means implements Contestant {
        private final LongSupplier job;
        private final List<Double> means = new ArrayList<>();

        Means(LongSupplier job) {
            this.job = job;
        }

        @Override
        public Turn turn(double seconds) {
            long started = System.nanoTime();
            long units = 0;
            long calls = 0;
            do {
                units += job.getAsLong();
                calls++;
            } while (System.nanoTime() - started < seconds * 1e9);
            means.add((System.nanoTime() - started) / 1e9 / units);
            return new Turn(means.getLast(), calls, units);
        }

        @Override
        public void forget() {
            means.clear();
        }

        double[] latest() {
            return means.reversed().stream()
                    .limit(LEAST_TURNS)
                    .mapToDouble(Double::doubleValue)
                    .sorted()
                    .toArray();
        }

        @Override
        public boolean isSteady() {
            return latest()[LEAST_TURNS - 2] <= AGREEMENT * latest()[1];
        }
    }
}
