package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOAT;
import static org.perm2vec.internal.simd.Lanes.INT;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.lang.ref.Reference;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.simd.Exact;
import org.perm2vec.internal.simd.Lanes;
import org.perm2vec.internal.simd.Scratch;

/**
 * The base of the vector BP kernels. It runs one (word, permutation) pair in each vector lane, and refills a lane when
 * its run ends, so time follows the mean number of iterations. Subclasses supply one iteration of their rule; see
 * {@link ScalarBp} for the arithmetic.
 *
 * <p>Every array holds one vector per column or slot. Index tables hold byte offsets, ready to add to an address.
 */
abstract class LaneScheduler implements BpKernel {
    private static final int ALL_LANES = (1 << Lanes.COUNT) - 1;
    /**
     * Lanes that start together load and begin more cheaply. That pays if it idles them for less than this share of the
     * time.
     */
    private static final float IDLE_SHARE = 0.15f;
    /** {@link #IDLE_SHARE} is judged on this many runs at a time. */
    private static final int JUDGED_RUNS = 32;

    /** The number of vectors that follow those of the columns in each array. */
    static final int EXTRA_COLUMNS = 5;

    final int n;

    final long channel;
    final long total;
    /** Where the subclass leaves the values that decide the bits. */
    final long output;

    /** Room for a vector to each column, which an iteration may use. Loading new runs spoils it. */
    final long spare;

    final long message;
    /** All ones in the lanes whose run goes on, and zero in those that have just been filled. */
    final long keep;

    private final long sums;
    private final Scratch scratch;
    private final BpSettings settings;
    private final boolean ratios;
    private final LaneLoader loader;
    private final LaneDecisions decisions;
    private final int[] laneRun = new int[Lanes.COUNT];
    private final int[] laneStart = new int[Lanes.COUNT];

    private boolean together = true;
    private int judgedRuns;
    private int judgedIterations;
    private int longestRun;

    /**
     * Reserves {@code vectors} vectors for the subclass, from {@link #message} on, and the {@link RowPlan#MARGIN}
     * before them.
     */
    LaneScheduler(Group group, BpSettings settings, long vectors) {
        this.settings = settings;
        ratios = settings.rule() == BpSettings.Rule.BP;
        n = settings.graph().n();
        long columns = (long) extraColumn(EXTRA_COLUMNS) * BYTES;
        scratch = new Scratch((RowPlan.MARGIN + vectors + 1) * BYTES + 6 * columns);
        // The slots come first, so that no offset from them is negative.
        message = scratch.address() + (long) RowPlan.MARGIN * BYTES;
        keep = message + vectors * BYTES;
        channel = keep + BYTES;
        total = channel + columns;
        output = settings.rule() == BpSettings.Rule.WBP ? total + columns : total;
        spare = output + columns;
        sums = spare + columns;
        int neutral = Float.floatToRawIntBits(ratios ? 1f : 0f);
        loader = new LaneLoader(group, channel, spare, sums + columns);
        decisions = new LaneDecisions(settings.graph(), neutral, channel, output);
        // Idle lanes compute too, so they must hold proper values from the start.
        for (long at = channel; at < spare; at += 4) {
            MEMORY.set(INT, at, neutral);
        }
    }

    /** The index of extra column {@code i}. Loading new runs leaves the extra columns alone. */
    final int extraColumn(int i) {
        return LaneLoader.columns(n) + i;
    }

    /** Runs one iteration in every lane. {@code fresh} has a bit for each lane whose run starts now. */
    abstract void iterate(int fresh, boolean allFresh);

    @Override
    public final void prepare(float[] llr, int count, float[] values) {
        int whole = Lanes.FLOATS.loopBound(count * n);
        if (ratios) {
            Lanes.ratios(llr, whole, values);
        } else {
            Lanes.clamped(llr, whole, values);
        }
        for (int i = whole; i < count * n; i++) {
            values[i] = ratios ? Exact.ratio(llr[i]) : Exact.clamp(llr[i]);
        }
    }

    @Override
    public void run(float[] values, Runs runs) {
        try {
            loader.forget();
            int next = 0;
            int busy = 0;
            for (int clock = 0; next < runs.count || busy != 0; ) {
                int fresh = 0;
                int first = next;
                int idle = together && busy != 0 ? 0 : ~busy & ALL_LANES;
                for (; idle != 0 && next < runs.count; idle &= idle - 1) {
                    int lane = Integer.numberOfTrailingZeros(idle);
                    laneRun[lane] = next++;
                    laneStart[lane] = clock;
                    fresh |= 1 << lane;
                }
                loader.load(fresh, values, runs, first);
                iterate(fresh, busy == 0);
                if (runs.sums != null) {
                    addPosteriors(fresh);
                }
                busy |= fresh;
                int exhausted = busy & startedAt(++clock - settings.iterations());
                Stopping.checkAt(clock);
                if (settings.earlyStop() || exhausted != 0) {
                    int passed = decisions.passed();
                    int done = settings.earlyStop() ? exhausted | (busy & passed) : exhausted;
                    if (done != 0) {
                        retire(done, passed, clock, runs);
                        busy &= ~done;
                    }
                }
            }
        } finally {
            Reference.reachabilityFence(scratch);
        }
    }

    /** Sets {@link #keep}, which masks the old messages of fresh lanes: far cheaper than clearing them one by one. */
    final void markFresh(int fresh) {
        markFresh(fresh, -1);
    }

    /** Sets {@link #keep} to zero in the fresh lanes, and to these bits in the others. */
    final void markFresh(int fresh, int others) {
        IntVector.zero(INTS)
                .blend(
                        others,
                        IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.LANE_BITS, ORDER)
                                .and(fresh)
                                .eq(0))
                .intoMemorySegment(MEMORY, keep, ORDER);
    }

    /** Starts the totals of the fresh lanes from their channel values. */
    final void startTotals(int fresh) {
        if (fresh != 0) {
            VectorMask<Integer> old = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.LANE_BITS, ORDER)
                    .and(fresh)
                    .eq(0);
            for (long at = 0; at < (long) n * BYTES; at += BYTES) {
                IntVector.fromMemorySegment(INTS, MEMORY, channel + at, ORDER)
                        .blend(IntVector.fromMemorySegment(INTS, MEMORY, total + at, ORDER), old)
                        .intoMemorySegment(MEMORY, total + at, ORDER);
            }
        }
    }

    private void addPosteriors(int fresh) {
        markFresh(fresh);
        IntVector old = IntVector.fromMemorySegment(INTS, MEMORY, keep, ORDER);
        IntVector one = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.ONE, ORDER);
        for (long at = 0; at < (long) n * BYTES; at += BYTES) {
            IntVector bits = IntVector.fromMemorySegment(INTS, MEMORY, total + at, ORDER);
            FloatVector sum = IntVector.fromMemorySegment(INTS, MEMORY, sums + at, ORDER)
                    .and(old)
                    .reinterpretAsFloats();
            if (ratios) {
                sum.add(bits.sub(one).convert(VectorOperators.I2F, 0)).intoMemorySegment(MEMORY, sums + at, ORDER);
            } else {
                sum.add(bits.reinterpretAsFloats()).intoMemorySegment(MEMORY, sums + at, ORDER);
            }
        }
    }

    private int startedAt(int clock) {
        return (int) IntVector.fromArray(INTS, laneStart, 0).eq(clock).toLong();
    }

    private void retire(int done, int passed, int clock, Runs runs) {
        decisions.writeFlips(done, laneRun, runs.flips);
        int sum = 0;
        int longest = longestRun;
        for (int rest = done; rest != 0; rest &= rest - 1) {
            int lane = Integer.numberOfTrailingZeros(rest);
            int run = laneRun[lane];
            int iterations = clock - laneStart[lane];
            runs.iterations[run] = iterations;
            runs.codeword[run] = (passed >>> lane & 1) != 0;
            float[] wanted = runs.sums;
            for (int v = 0; wanted != null && v < n; v++) {
                wanted[(runs.firstSum + run) * n + v] = MEMORY.get(FLOAT, sums + (long) v * BYTES + 4L * lane);
            }
            sum += iterations;
            longest = Math.max(longest, iterations);
        }
        judgedIterations += sum;
        longestRun = longest;
        judgedRuns += Integer.bitCount(done);
        if (judgedRuns >= JUDGED_RUNS) {
            together = judgedIterations >= (1 - IDLE_SHARE) * longestRun * judgedRuns;
            judgedRuns = judgedIterations = longestRun = 0;
        }
    }
}
