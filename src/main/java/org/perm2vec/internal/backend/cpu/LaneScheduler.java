package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOAT;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INT;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.simd.Exact;
import org.perm2vec.internal.simd.Lanes;
import org.perm2vec.internal.simd.Scratch;

/**
 * Runs one (word, permutation) pair in each vector lane, and refills a lane as soon as its run ends, so time follows the
 * mean number of iterations. Subclasses supply one iteration of their rule; see {@link ScalarBp} for the arithmetic.
 *
 * <p>Every array holds one vector per column or slot. Index tables hold byte offsets, ready to add to an address.
 */
abstract class LaneScheduler implements BpKernel {

    private static final int STAGED_VALUES = 1024;
    private static final int BAND_SLOTS = 160;
    private static final int ALL_LANES = (1 << Lanes.COUNT) - 1;

    final int n;
    final GroupedGraph graph;
    /**
     * The slot after each band: whole rows that fit in the first-level cache. Kernels loop over a band, not over a row,
     * because the JIT's set-up for a loop costs as much as a short row.
     */
    final int[] bandEnd;
    /** Whether a row starts at each slot. */
    final boolean[] startsRow;

    final int[] slotColumn;

    final long channel;
    final long total;
    /** Where the subclass leaves the values that decide the bits. */
    final long output;

    final long message;
    /** Two vectors for each group of the band in hand. */
    final long partial;
    /** All ones in the lanes whose run goes on, and zero in those that have just been filled. */
    final long keep;

    private final long packed;
    private final long staged;
    private final Scratch scratch;
    private final BpSettings settings;
    /** The bits of the value that decides neither way: a value decides 1 when its bits less these are negative. */
    private final int neutral;

    private final Group.Cursor permutations;
    private final int stride;
    private final ColumnChecks checks;
    private final int[] laneRun = new int[Lanes.COUNT];
    private final int[] laneStart = new int[Lanes.COUNT];

    LaneScheduler(Code code, BpSettings settings, boolean ratios) {
        this.settings = settings;
        n = code.n();
        stride = code.stride();
        permutations = code.permutations().cursor();
        neutral = Float.floatToRawIntBits(ratios ? 1f : 0f);
        graph = GroupedGraph.of(code.h());
        checks = ColumnChecks.of(code.h());
        startsRow = new boolean[graph.slots() + 1];
        startsRow[0] = true;
        IntStream.Builder bands = IntStream.builder();
        int bandStart = 0;
        for (int end : graph.rowEnd()) {
            startsRow[end] = true;
            if (end - bandStart >= BAND_SLOTS) {
                bands.add(end);
                bandStart = end;
            }
        }
        bandEnd = bands.add(graph.slots()).build().toArray();
        slotColumn = Arrays.stream(graph.slotColumn()).map(v -> v * BYTES).toArray();

        long columns = (n + 1L) * BYTES;
        long slots = (graph.slots() + 1L) * BYTES;
        long partials = (BAND_SLOTS + graph.widestRow()) / 2L * BYTES;
        scratch = new Scratch(3 * columns + slots + partials + (2L * stride + 1) * BYTES + 4 * STAGED_VALUES);
        channel = scratch.address();
        total = channel + columns;
        output = ratios ? total : total + columns;
        message = total + 2 * columns;
        partial = message + slots;
        keep = partial + partials;
        packed = keep + BYTES;
        staged = packed + 2L * stride * BYTES;
        // Idle lanes compute too, so they must hold proper values from the start.
        for (long at = channel; at < message; at += 4) {
            MEMORY.set(INT, at, neutral);
        }
    }

    /** One iteration in every lane. {@code fresh} has a bit for each lane whose run starts now. */
    abstract void iterate(int fresh, boolean allFresh);

    @Override
    public final void prepare(float[] llr, int count, float[] values) {
        try {
            int whole = FLOATS.loopBound(count * n);
            for (int from = 0; from < whole; from += STAGED_VALUES) {
                convert(llr, values, from, Math.min(whole, from + STAGED_VALUES));
            }
            for (int i = whole; i < count * n; i++) {
                values[i] = neutral == 0 ? Exact.clamp(llr[i]) : Exact.ratio(llr[i]);
            }

        } finally {
            Reference.reachabilityFence(scratch);
        }
    }

    /** The lane-wise {@link Exact#clamp} or {@link Exact#ratio}. */
    private void convert(float[] llr, float[] values, int from, int to) {
        for (int i = from; i < to; i += Lanes.COUNT) {
            FloatVector.fromArray(FLOATS, llr, i).intoMemorySegment(MEMORY, staged + 4L * (i - from), ORDER);
        }
        long end = staged + 4L * (to - from);
        Lanes.clamp(staged, end);
        if (neutral == 0) {
            MemorySegment.copy(MEMORY, FLOAT, staged, values, from, to - from);
            return;
        }
        Lanes.exp(staged, end);
        for (int i = from; i < to; i += Lanes.COUNT) {
            IntVector negative = FloatVector.fromArray(FLOATS, llr, i)
                    .add(0f)
                    .reinterpretAsInts()
                    .lanewise(VectorOperators.ASHR, 31);
            IntVector ceiling = negative.and(Exact.BELOW_ONE_BITS ^ Integer.MAX_VALUE)
                    .lanewise(VectorOperators.XOR, Integer.MAX_VALUE);
            IntVector.fromMemorySegment(INTS, MEMORY, staged + 4L * (i - from), ORDER)
                    .min(ceiling)
                    .reinterpretAsFloats()
                    .intoArray(values, i);
        }
    }

    @Override
    public final void run(float[] values, Runs runs) {
        try {
            int next = 0;
            int busy = 0;
            for (int clock = 0; next < runs.count || busy != 0; ) {
                int fresh = 0;
                for (int idle = ~busy & ALL_LANES; idle != 0 && next < runs.count; idle &= idle - 1) {
                    int lane = Integer.numberOfTrailingZeros(idle);
                    fill(lane, values, runs.word[next] * n, permutations.seek(runs.permutation[next]));
                    laneRun[lane] = next++;
                    laneStart[lane] = clock;
                    fresh |= 1 << lane;
                }
                iterate(fresh, busy == 0);
                busy |= fresh;
                int exhausted = busy & startedAt(++clock - settings.iterations());
                if (settings.earlyStop() || exhausted != 0) {
                    int passed = passed();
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

    private void fill(int lane, float[] values, int word, int permutation) {
        char[] sources = permutations.sources();
        long at = channel + 4L * lane;
        for (int v = 0; v < n; v++, at += BYTES) {
            MEMORY.set(FLOAT, at, values[word + sources[permutation + v]]);
        }
    }

    /** Sets {@link #keep}, which masks the old messages of fresh lanes: far cheaper than clearing them one by one. */
    final void markFresh(int fresh) {
        IntVector.broadcast(INTS, -1).blend(0, VectorMask.fromLong(INTS, fresh)).intoMemorySegment(MEMORY, keep, ORDER);
    }

    private int startedAt(int clock) {
        return (int) IntVector.fromArray(INTS, laneStart, 0).eq(clock).toLong();
    }

    /** The lanes whose decision satisfies every check. */
    private int passed() {
        int[] columns = checks.columns();
        int[] rows = checks.rows();
        int passed = ALL_LANES;
        int j = 0;
        for (int end : checks.ends()) {
            IntVector syndrome = IntVector.zero(INTS);
            for (; j < end; j++) {
                IntVector one = IntVector.fromMemorySegment(INTS, MEMORY, output + (long) columns[j] * BYTES, ORDER)
                        .sub(neutral)
                        .lanewise(VectorOperators.ASHR, 31);
                syndrome = syndrome.lanewise(VectorOperators.XOR, one.and(rows[j]));
            }
            passed &= (int) syndrome.eq(0).toLong();
            if (passed == 0) {
                break;
            }
        }
        return passed;
    }

    private void retire(int done, int passed, int clock, Runs runs) {
        for (int first = 0; first < n; first += 32) {
            packFlips(first);
        }
        for (int rest = done; rest != 0; rest &= rest - 1) {
            int lane = Integer.numberOfTrailingZeros(rest);
            int run = laneRun[lane];
            runs.iterations[run] = clock - laneStart[lane];
            runs.codeword[run] = (passed >>> lane & 1) != 0;
            long at = packed + 4L * lane;
            for (int j = 0; j < stride; j++, at += 2L * BYTES) {
                runs.flips[run * stride + j] =
                        Integer.toUnsignedLong(MEMORY.get(INT, at)) | (long) MEMORY.get(INT, at + BYTES) << 32;
            }
        }
    }

    /** Gathers in each lane the flips of 32 columns, which transposes them for free. */
    private void packFlips(int first) {
        IntVector bits = IntVector.zero(INTS);
        for (long at = (Math.min(n, first + 32) - 1L) * BYTES; at >= (long) first * BYTES; at -= BYTES) {
            IntVector flip = IntVector.fromMemorySegment(INTS, MEMORY, output + at, ORDER)
                    .sub(neutral)
                    .lanewise(
                            VectorOperators.XOR,
                            IntVector.fromMemorySegment(INTS, MEMORY, channel + at, ORDER)
                                    .sub(neutral));
            bits = bits.add(bits).or(flip.lanewise(VectorOperators.LSHR, 31));
        }
        bits.intoMemorySegment(MEMORY, packed + first / 32L * BYTES, ORDER);
    }

    /** Multiplies each group of a band by the product of the other groups in its row, whose prefixes lie in {@link #partial}. */
    final void finishBand(int start, int end) {
        FloatVector suffix = FloatVector.broadcast(FLOATS, 1f);
        long group = partial + (end - start) / 2L * BYTES;
        for (int s = end - 4; s >= start; s -= 4) {
            if (startsRow[s + 4]) {
                suffix = FloatVector.broadcast(FLOATS, 1f);
            }
            long at = message + (long) s * BYTES;
            group -= 2L * BYTES;
            FloatVector outside =
                    FloatVector.fromMemorySegment(FLOATS, MEMORY, group, ORDER).mul(suffix);
            suffix = suffix.mul(FloatVector.fromMemorySegment(FLOATS, MEMORY, group + BYTES, ORDER));
            FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER)
                    .mul(outside)
                    .intoMemorySegment(MEMORY, at, ORDER);
            FloatVector.fromMemorySegment(FLOATS, MEMORY, at + BYTES, ORDER)
                    .mul(outside)
                    .intoMemorySegment(MEMORY, at + BYTES, ORDER);
            FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 2L * BYTES, ORDER)
                    .mul(outside)
                    .intoMemorySegment(MEMORY, at + 2L * BYTES, ORDER);
            FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 3L * BYTES, ORDER)
                    .mul(outside)
                    .intoMemorySegment(MEMORY, at + 3L * BYTES, ORDER);
        }
    }

    /**
     * Stores for each slot of a band the product of the other three tanh in its group, and in {@link #partial} each group's
     * prefix and product. The tanh of slot s lies at {@code base + offsets[s]}.
     */
    final void startBand(int start, int end, long base, int[] offsets) {
        FloatVector prefix = FloatVector.broadcast(FLOATS, GroupedGraph.PRODUCT_START);
        long group = partial;
        for (int s = start; s < end; s += 4, group += 2L * BYTES) {
            if (startsRow[s]) {
                prefix = FloatVector.broadcast(FLOATS, GroupedGraph.PRODUCT_START);
            }
            long at = message + (long) s * BYTES;
            FloatVector t0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + offsets[s], ORDER);
            FloatVector t1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + offsets[s + 1], ORDER);
            FloatVector t2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + offsets[s + 2], ORDER);
            FloatVector t3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, base + offsets[s + 3], ORDER);
            FloatVector low = t0.mul(t1);
            FloatVector high = t2.mul(t3);
            t1.mul(high).intoMemorySegment(MEMORY, at, ORDER);
            t0.mul(high).intoMemorySegment(MEMORY, at + BYTES, ORDER);
            t3.mul(low).intoMemorySegment(MEMORY, at + 2L * BYTES, ORDER);
            t2.mul(low).intoMemorySegment(MEMORY, at + 3L * BYTES, ORDER);
            FloatVector product = low.mul(high);
            prefix.intoMemorySegment(MEMORY, group, ORDER);
            product.intoMemorySegment(MEMORY, group + BYTES, ORDER);
            prefix = prefix.mul(product);
        }
    }
}
