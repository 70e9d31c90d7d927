package org.perm2vec.internal.backend.cpu;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INT;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.simd.Lanes;

/**
 * The vector twin of {@link CpuSc}, which runs successive cancellation. Where words share their permutations, each lane
 * keeps one word. Permuting them all then costs only an address for each row. The words' decisions stay in the lanes
 * meanwhile, and change by the rule of {@link CpuBatch#fold}.
 */
final class VectorSc extends CpuSc {
    /** The number of columns that are transposed at a time, so that the work stays in the first-level cache. */
    private static final int TILE = 128;

    private final VectorScRows rows;
    /**
     * A second set of rows, decoded beside the first. It has the next words, or the next permutation of the same words.
     */
    private final VectorScRows twin;
    /** The number of the permutation that leaves every row in its place, or -1. */
    private final int unmoved;
    /** The checks of the CRC, as the packed rows have their bits. */
    private final int[] crc;

    // The rows of a run's codeword, of the decision that it is compared with, and of the words as they were received.
    private final int candidate;
    private final int decision;
    private final int received;
    private final LaneTransposition transposition;
    private final int[] words = new int[Lanes.COUNT];
    private final int[] twinWords = new int[Lanes.COUNT];
    private final float[] discrepancies = new float[Lanes.COUNT];
    private final float[] rivals = new float[Lanes.COUNT];
    /** Each lane's agreements as the batch counts them, or -1 before the first candidate. */
    private final int[] agreements = new int[Lanes.COUNT];

    VectorSc(CpuBatch batch, Code code, ScTree tree) {
        VectorScRows made = new VectorScRows(tree, 4 * code.stride() + tree.n() + TILE);
        super(batch, code.permutations(), tree, made);
        rows = made;
        twin = new VectorScRows(tree, 0);
        unmoved = code.permutations().startsWithIdentity() && tree.isInOrder() ? 0 : -1;
        long[] checks = code.crcChecks().blocks();
        crc = IntStream.range(0, 2 * checks.length)
                .map(i -> (int) (checks[i / 2] >>> (32 * (i % 2))))
                .toArray();
        candidate = rows.free;
        decision = candidate + rows.packed;
        received = decision + rows.packed;
        transposition = new LaneTransposition(n, rows.address(received + n));
    }

    @Override
    void run(Trials trials, Group.Cursor table, byte @Nullable [] labels) {
        // No LLR may need clamping, since sums of clamped magnitudes would not be the discrepancies.
        boolean inLanes = trials.shared() && n >= Lanes.COUNT && batch.magnitudeLimit <= ScTree.LLR_LIMIT;
        boolean once = labels == null
                && crc.length == 0
                && trials.each() == 1
                && inLanes
                && trials.permutation(0, 0) == unmoved
                && table.equals(permutations)
                && !batch.anyTried;
        int first = 0;
        // The last few words do better to fill the lanes with their own permutations.
        for (int step = 1;
                inLanes && trials.rows() - first > Lanes.COUNT / 4;
                first += (once ? 2 : 1) * Lanes.COUNT, step++) {
            Stopping.checkAt(trials.each() > 8 ? 0 : step);
            if (once) {
                runOnce(trials, first);
            } else if (labels == null) {
                attemptShared(trials, table, first);
            } else {
                labelShared(trials, table, first, labels);
            }
        }
        runEach(trials, first, table, labels);
    }

    /** Loads a word into each lane. Spare lanes repeat the last word, and so come to the same result. */
    private void load(Trials trials, int first, int[] numbers, long to) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            numbers[lane] = trials.words()[Math.min(first + lane, trials.rows() - 1)];
        }
        for (int column = 0, count = Math.min(n, TILE); column < n; column += count) {
            transposition.load(batch.llr(), numbers, 0, column, count, to + (long) column * BYTES);
        }
    }

    /**
     * Decodes two vectors of unpermuted words. A word's only candidate needs no discrepancy, and the identity needs no
     * copy.
     */
    private void runOnce(Trials trials, int first) {
        load(trials, first, words, rows.address(n));
        load(trials, first + Lanes.COUNT, twinWords, twin.address(n));
        rows.decodeBeside(twin);
        writeWords(rows.address(rows.bits), words);
        writeWords(twin.address(twin.bits), twinWords);
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            batch.decided(words[lane], Float.NaN, 1);
            batch.decided(twinWords[lane], Float.NaN, 1);
        }
    }

    private void attemptShared(Trials trials, Group.Cursor table, int first) {
        load(trials, first, words, rows.address(received));
        readWords(batch.best.bits());
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            agreements[lane] = batch.tried[words[lane]] ? batch.support().agreements()[words[lane]] : -1;
            rivals[lane] = batch.support().rival()[words[lane]];
            discrepancies[lane] = agreements[lane] > 0 ? batch.discrepancyOfBest(words[lane]) : 0;
        }
        for (int j = 0; j < trials.each(); j++) {
            decode(trials, table, j);
            fold();
        }
        writeWords(rows.address(decision), words);
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            batch.decided(words[lane], discrepancies[lane], agreements[lane]);
            batch.support().rival()[words[lane]] = rivals[lane];
        }
    }

    private void labelShared(Trials trials, Group.Cursor table, int first, byte[] labels) {
        load(trials, first, words, rows.address(received));
        int lanes = Math.min(Lanes.COUNT, trials.rows() - first);
        readWords(batch.sent());
        for (int j = 0; j < trials.each(); j++) {
            decode(trials, table, j);
            for (int lane = 0; lane < lanes; lane++) {
                if (rows.get(rows.results + 1, lane) == 0) {
                    mark(trials, first + lane, j, labels);
                }
            }
        }
    }

    private void readWords(PackedWords from) {
        for (int j = 0, stride = rows.packed / 2; j < stride; j++) {
            long row = rows.address(decision + 2 * j);
            for (int lane = 0; lane < Lanes.COUNT; lane++) {
                long block = from.blocks()[words[lane] * stride + j];
                MEMORY.set(INT, row + 4L * lane, (int) block);
                MEMORY.set(INT, row + BYTES + 4L * lane, (int) (block >>> 32));
            }
        }
    }

    private void writeWords(long first, int[] numbers) {
        long[] blocks = batch.best.bits().blocks();
        for (int j = 0, stride = rows.packed / 2; j < stride; j++) {
            long row = (first + 2L * j * BYTES) & Offsets.ADDRESS;
            for (int lane = 0; lane < Lanes.COUNT; lane++) {
                blocks[numbers[lane] * stride + j] = Integer.toUnsignedLong(MEMORY.get(INT, row + 4L * lane))
                        | (long) MEMORY.get(INT, row + BYTES + 4L * lane) << 32;
            }
        }
    }

    /** Leaves the output of trial j in the {@link #candidate} rows. An even trial also runs the next one. */
    private void decode(Trials trials, Group.Cursor table, int j) {
        if (j % 2 == 0) {
            permute(table, trials.permutation(0, j), rows);
            if (j + 1 < trials.each()) {
                permute(table, trials.permutation(0, j + 1), twin);
                rows.decodeBeside(twin);
            } else {
                rows.decode();
            }
        }
        unpermute(table, trials.permutation(0, j), j % 2 == 0 ? rows : twin);
        measure();
    }

    private void permute(Group.Cursor table, int permutation, VectorScRows run) {
        char[] sources = table.sources();
        int start = table.seek(permutation);
        long from = rows.address(received);
        for (long to = run.address(n), end = run.address(2 * n), i = start; to != end; to += 4L * BYTES, i += 4) {
            long source0 = from + (long) sources[(int) i] * BYTES;
            long source1 = from + (long) sources[(int) i + 1] * BYTES;
            long source2 = from + (long) sources[(int) i + 2] * BYTES;
            long source3 = from + (long) sources[(int) i + 3] * BYTES;
            IntVector.fromMemorySegment(INTS, MEMORY, source0, ORDER).intoMemorySegment(MEMORY, to, ORDER);
            IntVector.fromMemorySegment(INTS, MEMORY, source1, ORDER).intoMemorySegment(MEMORY, to + BYTES, ORDER);
            IntVector.fromMemorySegment(INTS, MEMORY, source2, ORDER).intoMemorySegment(MEMORY, to + 2L * BYTES, ORDER);
            IntVector.fromMemorySegment(INTS, MEMORY, source3, ORDER).intoMemorySegment(MEMORY, to + 3L * BYTES, ORDER);
        }
    }

    /** Puts each decided bit into the sign of a root's row, in the order of the received words. */
    private void unpermute(Group.Cursor table, int permutation, VectorScRows from) {
        char[] sources = table.sources();
        int start = table.seek(permutation);
        long to = rows.address(n);
        int run = Math.min(32, n);
        for (int first = 0; first != n; first += run) {
            IntVector decided = IntVector.fromMemorySegment(INTS, MEMORY, from.address(from.bits + (first >> 5)), ORDER)
                    .lanewise(LSHL, -run);
            for (int i = start + first + run; i != start + first; decided = decided.lanewise(LSHL, 4)) {
                i -= 4;
                long source0 = to + (long) sources[i] * BYTES;
                long source1 = to + (long) sources[i + 1] * BYTES;
                long source2 = to + (long) sources[i + 2] * BYTES;
                long source3 = to + (long) sources[i + 3] * BYTES;
                decided.lanewise(LSHL, 3).intoMemorySegment(MEMORY, source0, ORDER);
                decided.lanewise(LSHL, 2).intoMemorySegment(MEMORY, source1, ORDER);
                decided.lanewise(LSHL, 1).intoMemorySegment(MEMORY, source2, ORDER);
                decided.intoMemorySegment(MEMORY, source3, ORDER);
            }
        }
    }

    /**
     * Packs the candidate. The results are its discrepancy, summed in the order of {@link BitVector#discrepancy}, and
     * zero if it equals the decision.
     */
    private void measure() {
        int run = Math.min(32, n);
        long apart = (long) (received - n) * BYTES;
        IntVector sign = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.SIGN, ORDER);
        IntVector zero = sign.add(sign);
        FloatVector discrepancy = FloatVector.zero(FLOATS);
        IntVector differences = IntVector.zero(INTS);
        for (long at = rows.address(n), last = rows.address(2 * n), row = rows.address(candidate);
                at != last;
                row += BYTES) {
            IntVector packed = IntVector.zero(INTS);
            for (long end = at + (long) run * BYTES; at != end; at += 2L * BYTES) {
                IntVector bit0 =
                        IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER).and(sign);
                // This makes the value positive where the bit goes against it, and zero elsewhere.
                IntVector cost0 = IntVector.fromMemorySegment(INTS, MEMORY, at + apart, ORDER)
                        .lanewise(XOR, bit0)
                        .lanewise(XOR, sign)
                        .max(zero);
                IntVector bit1 = IntVector.fromMemorySegment(INTS, MEMORY, at + BYTES, ORDER)
                        .and(sign);
                IntVector cost1 = IntVector.fromMemorySegment(INTS, MEMORY, at + apart + BYTES, ORDER)
                        .lanewise(XOR, bit1)
                        .lanewise(XOR, sign)
                        .max(zero);
                discrepancy = discrepancy.add(cost0.reinterpretAsFloats()).add(cost1.reinterpretAsFloats());
                packed = packed.lanewise(LSHR, 1).or(bit0).lanewise(LSHR, 1).or(bit1);
            }
            packed = packed.lanewise(LSHR, -run);
            packed.intoMemorySegment(MEMORY, row, ORDER);
            differences = differences.or(packed.lanewise(
                    XOR, IntVector.fromMemorySegment(INTS, MEMORY, row + (long) rows.packed * BYTES, ORDER)));
        }
        discrepancy.intoMemorySegment(MEMORY, rows.address(rows.results), ORDER);
        differences.intoMemorySegment(MEMORY, rows.address(rows.results + 1), ORDER);
    }

    private void fold() {
        IntVector failed = IntVector.zero(INTS);
        for (int check = 0; check != crc.length; check += rows.packed) {
            IntVector sum = IntVector.zero(INTS);
            for (int j = 0; j < rows.packed; j++) {
                sum = sum.lanewise(
                        XOR,
                        IntVector.fromMemorySegment(INTS, MEMORY, rows.address(candidate + j), ORDER)
                                .and(crc[check + j]));
            }
            failed = failed.or(sum.lanewise(VectorOperators.BIT_COUNT).and(1));
        }
        FloatVector own = FloatVector.fromMemorySegment(FLOATS, MEMORY, rows.address(rows.results), ORDER);
        FloatVector least = FloatVector.fromArray(FLOATS, discrepancies, 0);
        IntVector count = IntVector.fromArray(INTS, agreements, 0);
        // Discrepancies order as their bits do.
        VectorMask<Integer> better = count.lt(1)
                .or(own.reinterpretAsInts().lt(least.reinterpretAsInts()))
                .and(failed.eq(0))
                .or(count.lt(0));
        VectorMask<Integer> agrees = IntVector.fromMemorySegment(INTS, MEMORY, rows.address(rows.results + 1), ORDER)
                .or(failed)
                .eq(0);
        IntVector rival = FloatVector.fromArray(FLOATS, rivals, 0).reinterpretAsInts();
        rival.blend(
                        rival.min(own.reinterpretAsInts().max(least.reinterpretAsInts())),
                        failed.eq(0).andNot(agrees.or(count.lt(1))))
                .reinterpretAsFloats()
                .intoArray(rivals, 0);
        count.add(1, agrees).blend(failed.lanewise(XOR, 1), better).intoArray(agreements, 0);
        least.reinterpretAsInts()
                .blend(own.reinterpretAsInts(), better)
                .reinterpretAsFloats()
                .intoArray(discrepancies, 0);
        for (long at = rows.address(decision), end = rows.address(received), apart = end - at; at != end; at += BYTES) {
            IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER)
                    .blend(IntVector.fromMemorySegment(INTS, MEMORY, at - apart, ORDER), better)
                    .intoMemorySegment(MEMORY, at, ORDER);
        }
    }
}
