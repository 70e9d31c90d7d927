package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOAT;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.lang.ref.Reference;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.LinearScreen;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.simd.Lanes;
import org.perm2vec.internal.simd.Scratch;

/**
 * The vector twin of {@link ScalarScreen}. It scores with a single layer on compact inputs, with one word per lane.
 * Each word's features are computed once, and a permutation only changes which rows are read, so nothing is gathered
 * per permutation. Syndromes are bit-sliced: one XOR of longs serves all words of a tile.
 */
final class LinearScorer extends CpuScorer {
    private static final int WORDS = 4 * Lanes.COUNT;
    private static final long ROW = 4L * WORDS;

    private final ParityCheck h;
    private final int n;
    private final Group.Cursor cursor;
    private final char[] permutations;
    private final int[] own;
    private final Scratch scratch;
    /** Rows of a = min(|LLR|, 64) and e = exp(-a/2), by position in the word. */
    private final long magnitudes;

    private final long decays;
    private final long sums;
    private final long[] negative;
    private final long[] permutedNegative;
    private final LinearScreen screen;

    LinearScorer(Code code, RankNetwork network) {
        h = network.graph();
        n = code.motherLength();
        cursor = code.permutations().cursor();
        permutations = cursor.sources();
        own = h.ownColumns();
        scratch = new Scratch((2L * n + 1) * ROW);
        magnitudes = scratch.address();
        decays = magnitudes + n * ROW;
        sums = decays + n * ROW;
        negative = new long[n];
        permutedNegative = new long[n];
        screen = LinearScreen.of(network);
    }

    @Override
    void scoreRows(float[] llr, Trials trials, int first, int rows, float[] out) {
        try {
            // Lanes share their permutation, so words with lists of their own go one at a time.
            int step = trials.shared() ? WORDS : 1;
            for (int row = 0; row < rows; row += step) {
                int count = Math.min(step, rows - row);
                load(llr, trials.words(), first + row, count);
                for (int j = 0; j < trials.each(); j++) {
                    int permutation = cursor.seek(trials.permutation(first + row, j));
                    addColumns(permutation);
                    addRows(permutation);
                    for (int lane = 0; lane < count; lane++) {
                        out[(row + lane) * trials.each() + j] = MEMORY.get(FLOAT, sums + 4L * lane);
                    }
                }
            }
        } finally {
            Reference.reachabilityFence(scratch);
        }
    }

    private void load(float[] llr, int[] words, int first, int count) {
        Arrays.fill(negative, 0);
        for (int lane = 0; lane < count; lane++) {
            int word = words[first + lane] * n;
            for (int i = 0; i < n; i++) {
                float value = llr[word + i] + 0f;
                negative[i] |= (long) (Float.floatToRawIntBits(value) >>> 31) << lane;
                MEMORY.set(FLOAT, magnitudes + i * ROW + 4L * lane, Math.abs(value));
            }
        }
        Lanes.clamp(magnitudes, decays);
        for (long at = 0; at < n * ROW; at += BYTES) {
            FloatVector.fromMemorySegment(FLOATS, MEMORY, magnitudes + at, ORDER)
                    .mul(-0.5f)
                    .intoMemorySegment(MEMORY, decays + at, ORDER);
        }
        Lanes.exp(decays, sums);
    }

    private void addColumns(int permutation) {
        FloatVector sum0 = FloatVector.broadcast(FLOATS, screen.constant());
        FloatVector sum1 = sum0;
        FloatVector sum2 = sum0;
        FloatVector sum3 = sum0;
        for (int i = 0; i < n; i++) {
            int source = permutations[permutation + i];
            permutedNegative[i] = negative[source];
            long at = decays + source * ROW;
            FloatVector weight = FloatVector.broadcast(FLOATS, screen.columnWeight()[i]);
            sum0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER).fma(weight, sum0);
            sum1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, at + BYTES, ORDER)
                    .fma(weight, sum1);
            sum2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 2L * BYTES, ORDER)
                    .fma(weight, sum2);
            sum3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 3L * BYTES, ORDER)
                    .fma(weight, sum3);
        }
        sum0.intoMemorySegment(MEMORY, sums, ORDER);
        sum1.intoMemorySegment(MEMORY, sums + BYTES, ORDER);
        sum2.intoMemorySegment(MEMORY, sums + 2L * BYTES, ORDER);
        sum3.intoMemorySegment(MEMORY, sums + 3L * BYTES, ORDER);
    }

    private void addRows(int permutation) {
        IntVector laneBits = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.LANE_BITS, ORDER);
        for (int r = 0; r < own.length; r++) {
            long syndrome = 0;
            for (int e = h.rowStart(r), end = h.rowStart(r + 1); e < end; e++) {
                syndrome ^= permutedNegative[h.column(e)];
            }
            long column = permutations[permutation + Math.max(own[r], 0)] * ROW;
            for (int lanes = 0; lanes < ROW; lanes += BYTES, syndrome >>>= Lanes.COUNT) {
                FloatVector term = FloatVector.fromMemorySegment(FLOATS, MEMORY, magnitudes + column + lanes, ORDER)
                        .fma(
                                FloatVector.broadcast(FLOATS, screen.failedCost()[r]),
                                FloatVector.fromMemorySegment(FLOATS, MEMORY, decays + column + lanes, ORDER)
                                        .fma(screen.failedDecay()[r], screen.failed()[r]));
                FloatVector.fromMemorySegment(FLOATS, MEMORY, sums + lanes, ORDER)
                        .add(term, laneBits.and((int) syndrome).eq(laneBits).cast(FLOATS))
                        .intoMemorySegment(MEMORY, sums + lanes, ORDER);
            }
        }
    }
}
