package org.perm2vec.internal.backend.cpu;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.simd.Lanes;

/**
 * Turns words that lie one after another into a vector for each column, with a word in each lane. Every zero becomes
 * positive.
 *
 * @param spare room for as many vectors as one call writes
 */
record LaneTransposition(int n, long spare) {
    private static final int[] ZIP_LOW = IntStream.range(0, Lanes.COUNT)
            .map(i -> i / 2 + i % 2 * Lanes.COUNT)
            .toArray();
    private static final int[] LANES = Trials.range(Lanes.COUNT);

    /** Writes {@code count} columns, rounded up to whole vectors, of the listed words from {@code first} on. */
    void load(float[] values, int[] words, int first, int column, int count, long channel) {
        switch (Lanes.COUNT) {
            case 4 -> exchangeFour(values, words, first, column, count, channel);
            case 8 -> exchangeEight(values, words, first, column, count, channel);
            default -> interleave(values, words, first, column, count, channel);
        }
    }

    /**
     * Transposes for sixteen lanes. Interleaving the halves of a matrix of 2^r rows, r times over, transposes it.
     * Interleaving its quarters does two of those steps at once.
     */
    private void interleave(float[] values, int[] words, int first, int column, int count, long channel) {
        int quarter = Lanes.COUNT / 4;
        long row = 4L * LaneLoader.columns(count);
        for (int lane = 0; lane < quarter; lane++) {
            int at = first + lane;
            interleaveWords(
                    values,
                    count,
                    words[at] * n + column,
                    words[at + quarter] * n + column,
                    words[at + 2 * quarter] * n + column,
                    words[at + 3 * quarter] * n + column,
                    spare + 4L * lane * row);
        }
        interleaveQuarters(spare, channel, row * quarter);
    }

    private static void interleaveWords(
            float[] values, int count, int word0, int word1, int word2, int word3, long to) {
        IntVector low = IntVector.fromArray(INTS, ZIP_LOW, 0);
        IntVector high = low.add(Lanes.COUNT / 2);
        for (long column = 0, end = LaneLoader.columns(count); column != end; column += Lanes.COUNT) {
            int i = (int) column;
            IntVector a =
                    FloatVector.fromArray(FLOATS, values, word0 + i).add(0f).reinterpretAsInts();
            IntVector b =
                    FloatVector.fromArray(FLOATS, values, word1 + i).add(0f).reinterpretAsInts();
            IntVector c =
                    FloatVector.fromArray(FLOATS, values, word2 + i).add(0f).reinterpretAsInts();
            IntVector d =
                    FloatVector.fromArray(FLOATS, values, word3 + i).add(0f).reinterpretAsInts();
            long at = to + 16L * i;
            IntVector even = low.selectFrom(a, c);
            IntVector odd = low.selectFrom(b, d);
            low.selectFrom(even, odd).intoMemorySegment(MEMORY, at, ORDER);
            high.selectFrom(even, odd).intoMemorySegment(MEMORY, at + BYTES, ORDER);
            even = high.selectFrom(a, c);
            odd = high.selectFrom(b, d);
            low.selectFrom(even, odd).intoMemorySegment(MEMORY, at + 2L * BYTES, ORDER);
            high.selectFrom(even, odd).intoMemorySegment(MEMORY, at + 3L * BYTES, ORDER);
        }
    }

    private static void interleaveQuarters(long from, long to, long quarter) {
        IntVector low = IntVector.fromArray(INTS, ZIP_LOW, 0);
        IntVector high = low.add(Lanes.COUNT / 2);
        for (long i = 0; i != quarter; i += BYTES) {
            IntVector a = IntVector.fromMemorySegment(INTS, MEMORY, from + i, ORDER);
            IntVector b = IntVector.fromMemorySegment(INTS, MEMORY, from + quarter + i, ORDER);
            IntVector c = IntVector.fromMemorySegment(INTS, MEMORY, from + 2 * quarter + i, ORDER);
            IntVector d = IntVector.fromMemorySegment(INTS, MEMORY, from + 3 * quarter + i, ORDER);
            long at = to + 4 * i;
            IntVector even = low.selectFrom(a, c);
            IntVector odd = low.selectFrom(b, d);
            low.selectFrom(even, odd).intoMemorySegment(MEMORY, at, ORDER);
            high.selectFrom(even, odd).intoMemorySegment(MEMORY, at + BYTES, ORDER);
            even = high.selectFrom(a, c);
            odd = high.selectFrom(b, d);
            low.selectFrom(even, odd).intoMemorySegment(MEMORY, at + 2L * BYTES, ORDER);
            high.selectFrom(even, odd).intoMemorySegment(MEMORY, at + 3L * BYTES, ORDER);
        }
    }

    /**
     * Transposes for four lanes. The JIT cannot interleave two vectors on ARM's NEON. So this swaps the corners of each
     * square of two, and then of four, by blends, shifts and one move for each pair of vectors.
     */
    private void exchangeFour(float[] values, int[] words, int first, int column, int count, long channel) {
        int word0 = words[first] * n + column;
        int word1 = words[first + 1] * n + column;
        int word2 = words[first + 2] * n + column;
        int word3 = words[first + 3] * n + column;
        IntVector lanes = IntVector.fromArray(INTS, LANES, 0);
        VectorMask<Integer> odd = lanes.and(1).eq(1);
        VectorMask<Integer> second = lanes.and(2).eq(2);
        IntVector pairs = lanes.lanewise(XOR, 2);
        for (long at = 0, end = LaneLoader.columns(count); at != end; at += 4) {
            int i = (int) at;
            long to = channel + at * BYTES;
            IntVector v0 =
                    FloatVector.fromArray(FLOATS, values, word0 + i).add(0f).reinterpretAsInts();
            IntVector v1 =
                    FloatVector.fromArray(FLOATS, values, word1 + i).add(0f).reinterpretAsInts();
            IntVector v2 =
                    FloatVector.fromArray(FLOATS, values, word2 + i).add(0f).reinterpretAsInts();
            IntVector v3 =
                    FloatVector.fromArray(FLOATS, values, word3 + i).add(0f).reinterpretAsInts();
            IntVector moved;
            moved = v0.reinterpretAsLongs().lanewise(LSHR, 32).reinterpretAsInts();
            v0 = v0.blend(v1.reinterpretAsLongs().lanewise(LSHL, 32).reinterpretAsInts(), odd);
            v1 = moved.blend(v1, odd);
            moved = v2.reinterpretAsLongs().lanewise(LSHR, 32).reinterpretAsInts();
            v2 = v2.blend(v3.reinterpretAsLongs().lanewise(LSHL, 32).reinterpretAsInts(), odd);
            v3 = moved.blend(v3, odd);
            moved = pairs.selectFrom(v2.blend(v0, second));
            v0.blend(moved, second).intoMemorySegment(MEMORY, to + 0L * BYTES, ORDER);
            moved.blend(v2, second).intoMemorySegment(MEMORY, to + 2L * BYTES, ORDER);
            moved = pairs.selectFrom(v3.blend(v1, second));
            v1.blend(moved, second).intoMemorySegment(MEMORY, to + 1L * BYTES, ORDER);
            moved.blend(v3, second).intoMemorySegment(MEMORY, to + 3L * BYTES, ORDER);
        }
    }

    /**
     * Transposes for eight lanes as {@link #exchangeFour} does, with squares of eight too. AVX2 has no instruction that
     * interleaves two vectors.
     */
    private void exchangeEight(float[] values, int[] words, int first, int column, int count, long channel) {
        int word0 = words[first] * n + column;
        int word1 = words[first + 1] * n + column;
        int word2 = words[first + 2] * n + column;
        int word3 = words[first + 3] * n + column;
        int word4 = words[first + 4] * n + column;
        int word5 = words[first + 5] * n + column;
        int word6 = words[first + 6] * n + column;
        int word7 = words[first + 7] * n + column;
        IntVector lanes = IntVector.fromArray(INTS, LANES, 0);
        VectorMask<Integer> odd = lanes.and(1).eq(1);
        VectorMask<Integer> second = lanes.and(2).eq(2);
        VectorMask<Integer> upper = lanes.and(4).eq(4);
        IntVector pairs = lanes.lanewise(XOR, 2);
        IntVector halves = lanes.lanewise(XOR, 4);
        for (long at = 0, end = LaneLoader.columns(count); at != end; at += 8) {
            int i = (int) at;
            long to = channel + at * BYTES;
            IntVector v0 =
                    FloatVector.fromArray(FLOATS, values, word0 + i).add(0f).reinterpretAsInts();
            IntVector v1 =
                    FloatVector.fromArray(FLOATS, values, word1 + i).add(0f).reinterpretAsInts();
            IntVector v2 =
                    FloatVector.fromArray(FLOATS, values, word2 + i).add(0f).reinterpretAsInts();
            IntVector v3 =
                    FloatVector.fromArray(FLOATS, values, word3 + i).add(0f).reinterpretAsInts();
            IntVector v4 =
                    FloatVector.fromArray(FLOATS, values, word4 + i).add(0f).reinterpretAsInts();
            IntVector v5 =
                    FloatVector.fromArray(FLOATS, values, word5 + i).add(0f).reinterpretAsInts();
            IntVector v6 =
                    FloatVector.fromArray(FLOATS, values, word6 + i).add(0f).reinterpretAsInts();
            IntVector v7 =
                    FloatVector.fromArray(FLOATS, values, word7 + i).add(0f).reinterpretAsInts();
            IntVector moved;
            moved = v0.reinterpretAsLongs().lanewise(LSHR, 32).reinterpretAsInts();
            v0 = v0.blend(v1.reinterpretAsLongs().lanewise(LSHL, 32).reinterpretAsInts(), odd);
            v1 = moved.blend(v1, odd);
            moved = v2.reinterpretAsLongs().lanewise(LSHR, 32).reinterpretAsInts();
            v2 = v2.blend(v3.reinterpretAsLongs().lanewise(LSHL, 32).reinterpretAsInts(), odd);
            v3 = moved.blend(v3, odd);
            moved = v4.reinterpretAsLongs().lanewise(LSHR, 32).reinterpretAsInts();
            v4 = v4.blend(v5.reinterpretAsLongs().lanewise(LSHL, 32).reinterpretAsInts(), odd);
            v5 = moved.blend(v5, odd);
            moved = v6.reinterpretAsLongs().lanewise(LSHR, 32).reinterpretAsInts();
            v6 = v6.blend(v7.reinterpretAsLongs().lanewise(LSHL, 32).reinterpretAsInts(), odd);
            v7 = moved.blend(v7, odd);
            moved = pairs.selectFrom(v2.blend(v0, second));
            v0 = v0.blend(moved, second);
            v2 = moved.blend(v2, second);
            moved = pairs.selectFrom(v3.blend(v1, second));
            v1 = v1.blend(moved, second);
            v3 = moved.blend(v3, second);
            moved = pairs.selectFrom(v6.blend(v4, second));
            v4 = v4.blend(moved, second);
            v6 = moved.blend(v6, second);
            moved = pairs.selectFrom(v7.blend(v5, second));
            v5 = v5.blend(moved, second);
            v7 = moved.blend(v7, second);
            moved = halves.selectFrom(v4.blend(v0, upper));
            v0.blend(moved, upper).intoMemorySegment(MEMORY, to + 0L * BYTES, ORDER);
            moved.blend(v4, upper).intoMemorySegment(MEMORY, to + 4L * BYTES, ORDER);
            moved = halves.selectFrom(v5.blend(v1, upper));
            v1.blend(moved, upper).intoMemorySegment(MEMORY, to + 1L * BYTES, ORDER);
            moved.blend(v5, upper).intoMemorySegment(MEMORY, to + 5L * BYTES, ORDER);
            moved = halves.selectFrom(v6.blend(v2, upper));
            v2.blend(moved, upper).intoMemorySegment(MEMORY, to + 2L * BYTES, ORDER);
            moved.blend(v6, upper).intoMemorySegment(MEMORY, to + 6L * BYTES, ORDER);
            moved = halves.selectFrom(v7.blend(v3, upper));
            v3.blend(moved, upper).intoMemorySegment(MEMORY, to + 3L * BYTES, ORDER);
            moved.blend(v7, upper).intoMemorySegment(MEMORY, to + 7L * BYTES, ORDER);
        }
    }
}
