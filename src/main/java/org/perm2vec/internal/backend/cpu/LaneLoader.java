package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOAT;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.simd.Lanes;

/**
 * Brings permuted words into the lanes, where each column of the code has one vector. Moving one value at a time costs
 * as much as a fifth of an iteration, so the two common patterns move whole vectors: unpermuted words, and successive
 * shifts of one word. Every way of loading adds zero, which turns -0.0 into 0.0.
 */
final class LaneLoader {
    /**
     * Shifts are not looked for in a group of more permutations than this: such groups are swept, not walked in order.
     */
    private static final int MOST_SHIFTS = 1 << 16;

    private final int n;
    private final long channel;
    private final Group.Cursor permutations;
    private final boolean startsWithIdentity;
    /** Whether each permutation reads every value one place further on, round the end, than the one before. */
    private final boolean[] shifted;

    private final LaneTransposition transposition;
    /** A word, followed by its start again. */
    private final float[] wrapped;

    private int wrappedWord;
    /**
     * Unpermuted words wait here, transposed, until lanes are free for them. They are those of the runs just before
     * {@link #waitingEnd}.
     */
    private final long waiting;

    private int waitingEnd;
    private final int[] offsets = new int[Lanes.COUNT];

    /** The three addresses each have room for {@link #columns} vectors. */
    LaneLoader(Group group, long channel, long spare, long waiting) {
        this.waiting = waiting;
        transposition = new LaneTransposition(group.n(), spare);
        this.channel = channel;
        n = group.n();
        permutations = group.cursor();
        startsWithIdentity = group.startsWithIdentity();
        shifted = new boolean[group.count() <= MOST_SHIFTS ? group.count() : 0];
        for (int p = 1; p < shifted.length; p++) {
            int i = 0;
            while (i < n && group.source(p, i) == (group.source(p - 1, i) + 1) % n) {
                i++;
            }
            shifted[p] = i == n;
        }

        wrapped = new float[n + Lanes.COUNT];
    }

    /** n, rounded up to whole vectors. */
    static int columns(int n) {
        return Math.ceilDiv(n, Lanes.COUNT) * Lanes.COUNT;
    }

    /** Drops the words that were kept from earlier loads. Call it before loading from other values. */
    void forget() {
        wrappedWord = -1;
        waitingEnd = 0;
    }

    /** Loads the runs from {@code first} on into the lanes whose bits are set in {@code lanes}, lowest first. */
    void load(int lanes, float[] values, Runs runs, int first) {
        if (Integer.bitCount(lanes) == Lanes.COUNT && first >= waitingEnd && canTranspose(values, runs, first)) {
            transposition.load(values, runs.word, first, 0, n, channel);
            return;
        }
        for (int rest = lanes, run = first; rest != 0; ) {
            int word = runs.word[run];
            int permutation = runs.permutation[run];
            int before = rest;
            if (run >= waitingEnd && permutation == 0 && canTranspose(values, runs, run)) {
                transposition.load(values, runs.word, run, 0, n, waiting);
                waitingEnd = run + Lanes.COUNT;
            }
            if (run < waitingEnd) {
                for (; rest != 0 && run < waitingEnd; rest &= rest - 1) {
                    offsets[Integer.numberOfTrailingZeros(rest)] = run++ - waitingEnd + Lanes.COUNT;
                }
                admit(before ^ rest);
                continue;
            }
            int taken = 0;
            do {
                offsets[Integer.numberOfTrailingZeros(rest)] = taken++;
                rest &= rest - 1;
                run++;
            } while (rest != 0
                    && runs.permutation[run] == permutation + taken
                    && runs.word[run] == word
                    && permutation + taken < shifted.length
                    && shifted[permutation + taken]);
            if (taken == 1) {
                gather(Integer.numberOfTrailingZeros(before), values, word * n, permutations.seek(permutation));
            } else {
                wrap(values, word);
                slide(before ^ rest, permutations.seek(permutation));
            }
        }
    }

    /**
     * Whether a vector's worth of runs from here on are unpermuted. Their words must not end the array, since whole
     * vectors read past a word's end.
     */
    private boolean canTranspose(float[] values, Runs runs, int first) {
        return startsWithIdentity
                && first + Lanes.COUNT <= runs.count
                && IntVector.fromArray(INTS, runs.permutation, first).eq(0).allTrue()
                && IntVector.fromArray(INTS, runs.word, first)
                        .lt(Math.floorDiv(values.length - columns(n), n) + 1)
                        .allTrue();
    }

    /** Gives these lanes the waiting words that {@link #offsets} names. */
    private void admit(int lanes) {
        VectorMask<Integer> mask = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.LANE_BITS, ORDER)
                .and(lanes)
                .compare(VectorOperators.NE, 0);
        IntVector spread = IntVector.fromArray(INTS, offsets, 0);
        for (long at = 0; at < (long) n * BYTES; at += BYTES) {
            IntVector.fromMemorySegment(INTS, MEMORY, channel + at, ORDER)
                    .blend(spread.selectFrom(IntVector.fromMemorySegment(INTS, MEMORY, waiting + at, ORDER)), mask)
                    .intoMemorySegment(MEMORY, channel + at, ORDER);
        }
    }

    private void gather(int lane, float[] values, int word, int permutation) {
        char[] sources = permutations.sources();
        long at = channel + 4L * lane;
        for (int v = 0; v < n; v++, at += BYTES) {
            MEMORY.set(FLOAT, at, values[word + sources[permutation + v]] + 0f);
        }
    }

    private void wrap(float[] values, int word) {
        if (wrappedWord != word) {
            wrappedWord = word;
            for (int at = 0; at < wrapped.length; at += n) {
                System.arraycopy(values, word * n, wrapped, at, Math.min(n, wrapped.length - at));
            }
        }
    }

    /** Loads successive shifts of one word. A column's values under successive shifts lie side by side in the word. */
    private void slide(int lanes, int permutation) {
        char[] sources = permutations.sources();
        VectorMask<Integer> mask = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.LANE_BITS, ORDER)
                .and(lanes)
                .compare(VectorOperators.NE, 0);
        IntVector spread = IntVector.fromArray(INTS, offsets, 0);
        long at = channel;
        for (int i = permutation; i < permutation + n; i++, at += BYTES) {
            IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER)
                    .blend(
                            spread.selectFrom(FloatVector.fromArray(FLOATS, wrapped, sources[i])
                                    .add(0f)
                                    .reinterpretAsInts()),
                            mask)
                    .intoMemorySegment(MEMORY, at, ORDER);
        }
    }
}
