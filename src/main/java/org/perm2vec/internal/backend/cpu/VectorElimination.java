package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.ref.Reference;
import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.simd.Lanes;
import org.perm2vec.internal.simd.Scratch;

/** The vector twin of {@link GaussianElimination}, with a sort that has no branches. */
final class VectorElimination extends GaussianElimination {
    /** The longest word that is sorted by counting, which costs the square of the length. */
    private static final int LONGEST_COUNTED = 512;

    private static final VectorSpecies<Long> LONGS = FLOATS.withLanes(long.class);

    /** On x86 the JIT cannot compile a mask of two lanes, so vectors of 128 bits serve only the sort. */
    private static final boolean TOO_NARROW = LONGS.length() == 2;

    private final int[] ranks = new int[keys.length];
    private final int[] taken = new int[n];
    private final Scratch scratch = new Scratch(8L * keys.length);

    VectorElimination(Code code) {
        super(code);
    }

    /** A key's place is the number of lower keys, plus that of the equal ones before it. */
    @Override
    void sort() {
        if (n > LONGEST_COUNTED) {
            super.sort();
            return;
        }
        for (int first = 0; first < n; first += 4 * Lanes.COUNT) {
            countLower(first);
        }
        Arrays.fill(taken, 0);
        for (int v = 0; v < n; v++) {
            order[ranks[v] + taken[ranks[v]]++] = v;
        }
    }

    private void countLower(int first) {
        IntVector key0 = IntVector.fromArray(INTS, keys, first);
        IntVector key1 = IntVector.fromArray(INTS, keys, first + Lanes.COUNT);
        IntVector key2 = IntVector.fromArray(INTS, keys, first + 2 * Lanes.COUNT);
        IntVector key3 = IntVector.fromArray(INTS, keys, first + 3 * Lanes.COUNT);
        IntVector lower0 = IntVector.zero(INTS);
        IntVector lower1 = lower0;
        IntVector lower2 = lower0;
        IntVector lower3 = lower0;
        for (int v = 0; v < n; v++) {
            IntVector other = IntVector.broadcast(INTS, keys[v]);
            lower0 = lower0.add(other.sub(key0).lanewise(VectorOperators.LSHR, 31));
            lower1 = lower1.add(other.sub(key1).lanewise(VectorOperators.LSHR, 31));
            lower2 = lower2.add(other.sub(key2).lanewise(VectorOperators.LSHR, 31));
            lower3 = lower3.add(other.sub(key3).lanewise(VectorOperators.LSHR, 31));
        }
        lower0.intoArray(ranks, first);
        lower1.intoArray(ranks, first + Lanes.COUNT);
        lower2.intoArray(ranks, first + 2 * Lanes.COUNT);
        lower3.intoArray(ranks, first + 3 * Lanes.COUNT);
    }

    /**
     * Up to 64 checks, the columns move to aligned memory, where the next pivot can be read straight from the last
     * pass's store.
     */
    @Override
    void eliminate() {
        if (TOO_NARROW || columns.length > 1) {
            super.eliminate();
            return;
        }
        try {
            long base = scratch.address();
            MemorySegment.copy(columns[0], 0, MEMORY, ValueLayout.JAVA_LONG_UNALIGNED, base, n + 1);
            long unused = -1;
            int pivots = 0;
            for (int i = 0; i < n; i++) {
                long column = MEMORY.get(ValueLayout.JAVA_LONG_UNALIGNED, base + 8L * i);
                long bit = Long.lowestOneBit(column & unused);
                if (bit == 0) {
                    basis[i - pivots] = i;
                } else {
                    unused ^= bit;
                    clear(base + (8L * i & -2L * BYTES), base + 8L * n, bit, column ^ bit);
                    pivot(pivots++, Long.numberOfTrailingZeros(bit), i);
                }
            }
            MemorySegment.copy(MEMORY, ValueLayout.JAVA_LONG_UNALIGNED, base, columns[0], 0, n + 1);
        } finally {
            Reference.reachabilityFence(scratch);
        }
    }

    private static void clear(long from, long last, long bit, long change) {
        LongVector mask = LongVector.broadcast(LONGS, bit);
        LongVector sum = LongVector.broadcast(LONGS, change);
        // The JIT unrolls only loops that it can count, and its set-up for that costs more than this whole loop.
        for (long at = from; Long.compareUnsigned(at, last) <= 0; at += 2L * BYTES) {
            LongVector low = LongVector.fromMemorySegment(LONGS, MEMORY, at, ORDER);
            LongVector high = LongVector.fromMemorySegment(LONGS, MEMORY, at + BYTES, ORDER);
            low.lanewise(VectorOperators.XOR, sum, low.and(mask).eq(mask)).intoMemorySegment(MEMORY, at, ORDER);
            high.lanewise(VectorOperators.XOR, sum, high.and(mask).eq(mask))
                    .intoMemorySegment(MEMORY, at + BYTES, ORDER);
        }
    }

    /** Every pass starts on the same grid, so that a load finds the last pass's store whole. */
    @Override
    void add(long[] source, int bit, long[] target, long change, int column) {
        if (TOO_NARROW) {
            super.add(source, bit, target, change, column);
            return;
        }
        LongVector mask = LongVector.broadcast(LONGS, 1L << bit);
        LongVector sum = LongVector.broadcast(LONGS, change);
        for (int j = column & -LONGS.length(); j <= n; j += LONGS.length()) {
            VectorMask<Long> hit =
                    LongVector.fromArray(LONGS, source, j).and(mask).eq(mask);
            LongVector.fromArray(LONGS, target, j)
                    .lanewise(VectorOperators.XOR, sum, hit)
                    .intoArray(target, j);
        }
    }
}
