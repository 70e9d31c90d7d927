package org.perm2vec.internal.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.DeviceClock;

/**
 * The calls of one case of {@link Latency} at one batch size, each with its own time. Other work on the machine can
 * only add time, and slows some kernels more than others. So the medians come from the quiet turns, which are those
 * that agree with the quickest.
 */
final class TimedCalls implements Race.Contestant {
    /** A 99th percentile of fewer calls would be their maximum. */
    private static final int CALLS_FOR_P99 = 100;

    private static final int QUIET_TURNS = 3;
    private static final int CLOCKED_CALLS = 101;
    /** Many calls of this length are interrupted if another process shares the core. */
    private static final double LONG_CALL_MICROS = 500;

    private static final double OWN_SHARE = 0.85;

    /** One call on a batch; returns the nanoseconds of it that were transfers. */
    interface Call {
        long run(float[] llr, int count);
    }

    /** The nanoseconds of each call in a turn, and of its transfers. */
    private record Calls(long[] totals, long[] transfers, double medianMicros) {}

    private final Call call;
    private final WordPool pool;
    private final int count;
    private final Optional<DeviceClock> clock;
    private final boolean onThisThread;
    private final List<Calls> turns = new ArrayList<>();
    private long wall;
    private long busy;

    TimedCalls(Call call, WordPool pool, int count, Optional<DeviceClock> clock, boolean onThisThread) {
        this.call = call;
        this.pool = pool;
        this.count = count;
        this.clock = clock;
        this.onThisThread = onThisThread;
    }

    /** The turn's time is that of its median call. */
    @Override
    public Race.Turn turn(double seconds) {
        ThreadMXBean thread = ManagementFactory.getThreadMXBean();
        LongStream.Builder totals = LongStream.builder();
        LongStream.Builder transfers = LongStream.builder();
        long cpu = thread.getCurrentThreadCpuTime();
        long started = System.nanoTime();
        long now;
        do {
            float[] llr = pool.next();
            long before = System.nanoTime();
            long transfer = call.run(llr, count);
            now = System.nanoTime();
            totals.add(now - before);
            transfers.add(transfer);
        } while (now - started < seconds * 1e9);
        wall += now - started;
        busy += thread.getCurrentThreadCpuTime() - cpu;
        long[] times = totals.build().toArray();
        turns.add(new Calls(times, transfers.build().toArray(), micros(Arrays.stream(times), 0.5)));
        return new Race.Turn(lastSeconds(), times.length, (long) count * times.length);
    }

    /** The median call of the last turn. */
    double lastSeconds() {
        return turns.getLast().medianMicros() / 1e6;
    }

    @Override
    public void forget() {
        turns.clear();
        wall = 0;
        busy = 0;
    }

    private List<Calls> quiet() {
        double least = medians().min().orElseThrow();
        return turns.stream()
                .filter(turn -> isQuiet(turn.medianMicros(), least))
                .toList();
    }

    private DoubleStream medians() {
        return turns.stream().mapToDouble(Calls::medianMicros);
    }

    private static boolean isQuiet(double median, double least) {
        return median <= Race.AGREEMENT * least;
    }

    @Override
    public boolean isSteady() {
        return areSteady(medians().toArray());
    }

    /**
     * A quarter of the turns must be quiet: a kernel can have rare spells of speed, which the next run does not meet.
     */
    static boolean areSteady(double[] medians) {
        double least = Arrays.stream(medians).min().orElseThrow();
        return Arrays.stream(medians).filter(median -> isQuiet(median, least)).count()
                >= Math.max(QUIET_TURNS, medians.length / 4);
    }

    private static LongStream all(List<Calls> some, Function<Calls, long[]> times) {
        return some.stream().map(times).flatMapToLong(Arrays::stream);
    }

    /** Adds the figures of the calls so far. {@code warm} is what {@link WarmUp#run} said. */
    void report(ObjectNode row, boolean warm) {
        List<Calls> quiet = quiet();
        long calls = all(turns, Calls::totals).count();
        double total = micros(all(quiet, Calls::totals), 0.5);
        double moved = micros(all(quiet, Calls::transfers), 0.5);
        double computed = Math.max(0, total - moved);
        if (clock.isPresent()) {
            List<DeviceClock.Times> times = Stream.generate(() -> clock.get().time(() -> call.run(pool.next(), count)))
                    .limit(Math.min(calls, CLOCKED_CALLS))
                    .toList();
            computed = micros(times.stream().mapToLong(DeviceClock.Times::kernels), 0.5);
            moved = micros(times.stream().mapToLong(DeviceClock.Times::transfers), 0.5);
        }
        boolean interrupted = onThisThread && total > LONG_CALL_MICROS && busy < OWN_SHARE * wall;
        row.put("calls", calls)
                .put("p50_us", total)
                .put("p99_us", calls < CALLS_FOR_P99 ? null : Double.valueOf(micros(all(turns, Calls::totals), 0.99)))
                .put("kernel_p50_us", computed)
                .put("transfer_p50_us", moved)
                .put("host_p50_us", Math.max(0, total - computed - moved))
                .put(
                        "words_per_second",
                        1e9 * count / all(quiet, Calls::totals).average().orElseThrow())
                .put("steady", warm && isSteady() && !interrupted);
    }

    private static double micros(LongStream nanos, double percentile) {
        long[] sorted = nanos.sorted().toArray();
        return sorted[(int) Math.ceil(percentile * sorted.length) - 1] / 1e3;
    }
}
