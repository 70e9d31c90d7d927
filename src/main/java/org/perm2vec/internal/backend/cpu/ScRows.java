package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.base.BitVector;

/**
 * Holds the memory of successive cancellation, and takes its steps; see {@link ScTree}. This class has one run, and
 * defines the results of every back end. {@link VectorScRows} has one run in each lane. One thread may use it.
 *
 * <p>A row has 32 bits for each lane. The LLRs of a node of length s are in the s rows from row s on, as the bits of
 * floats. A decision is a sign bit, so the sign of a zero counts. The rows from {@link #bits} on hold the decisions, 32
 * to a row, lowest first.
 */
sealed class ScRows permits VectorScRows {
    static final int SIGN = Integer.MIN_VALUE;
    static final int MAGNITUDE = Integer.MAX_VALUE;
    static final int LIMIT = Float.floatToRawIntBits(ScTree.LLR_LIMIT);

    final int n;
    final int lanes;
    /** The number of rows that hold one bit for each position. */
    final int packed;

    final int bits;
    /** Two rows for the results of a step. */
    final int results;
    /** The first row that no step uses. */
    final int free;

    private final ScStep[] steps;
    private final int[] rows;

    /** Makes the memory, with {@code extra} free rows. */
    ScRows(ScTree tree, int lanes, int extra) {
        n = tree.n();
        this.lanes = lanes;
        steps = ScStep.of(tree);
        packed = 2 * BitVector.blocks(n);
        results = 2 * n;
        bits = results + 2;
        free = bits + packed;
        rows = new int[lanes == 1 ? free + extra : 0];
    }

    /** Turns the root's LLRs into a codeword, and leaves those LLRs unchanged. */
    final void decode() {
        fill(bits, packed, 0);
        for (ScStep step : steps) {
            take(step);
        }
    }

    /**
     * Does {@link #decode} here and in a second instance, step by step in turn. Each step waits for the one before it,
     * and the processor fills that time with the other instance's step.
     */
    final void decodeBeside(ScRows twin) {
        fill(bits, packed, 0);
        twin.fill(bits, packed, 0);
        for (ScStep step : steps) {
            take(step);
            twin.take(step);
        }
    }

    private void take(ScStep step) {
        switch (step.kind()) {
            case ScStep.LEFT -> left(step.length());
            case ScStep.RIGHT -> right(step.length(), step.at());
            case ScStep.RIGHT_THEN_LEFT -> rightThenLeft(step.length(), step.at());
            case ScStep.SUM -> sum(step.length(), step.at());
            case ScStep.FINISH -> finish(step.length(), step.at());
            case ScStep.SIGNS -> signs(step.length(), bits, step.at());
            case ScStep.REPETITION -> repetition(step.length(), step.at());
            case ScStep.PARITY_CHECK -> parityCheck(step.length(), step.at());
            default -> eight(step.at(), (step.kind() & ScStep.REPEATS) != 0, (step.kind() & ScStep.CHECKS) != 0);
        }
    }

    /** Combines the bits of every node that ends with this one. */
    void finish(int length, int at) {
        for (int half = length; (at & half) != 0; half *= 2) {
            combine(half, at + length - 2 * half);
        }
    }

    int get(int row, int lane) {
        return rows[row];
    }

    void set(int row, int lane, int value) {
        rows[row] = value;
    }

    void fill(int first, int count, int value) {
        Arrays.fill(rows, first, first + count, value);
    }

    /** Reads one lane of the packed rows from {@code first} on into {@code word}. */
    final void read(int first, int lane, BitVector word) {
        for (int j = 0; j < packed; j += 2) {
            word.setBlock(j / 2, Integer.toUnsignedLong(get(first + j, lane)) | (long) get(first + j + 1, lane) << 32);
        }
    }

    /** Gives a lane of the root the values {@code llr[from + sources[start + i]]}. */
    void load(int lane, float[] llr, int from, char[] sources, int start) {
        for (int i = 0; i < n; i++) {
            rows[n + i] = Float.floatToRawIntBits(llr[from + sources[start + i]]);
        }
    }

    /** Cuts the magnitudes in these rows to the limit, and makes each zero positive. */
    void clamp(int first, int count) {
        for (int i = first; i < first + count; i++) {
            rows[i] = plus(Math.min(rows[i] & MAGNITUDE, LIMIT) | (rows[i] & SIGN), 0);
        }
    }

    private static int plus(int a, int b) {
        return Float.floatToRawIntBits(Float.intBitsToFloat(a) + Float.intBitsToFloat(b));
    }

    /** Gives the left child of a node its LLRs. */
    void left(int length) {
        for (int i = length / 2, half = i; i < length; i++) {
            int a = rows[i + half];
            int b = rows[i + length];
            rows[i] = Math.min(a & MAGNITUDE, b & MAGNITUDE) | ((a ^ b) & SIGN);
        }
    }

    /** Gives the right child of a node its LLRs. */
    void right(int length, int at) {
        for (int i = 0, half = length / 2; i < half; i++) {
            rows[half + i] =
                    plus(rows[length + i] ^ (rows[bits + (at + i) / 32] >>> (at + i) << 31), rows[length + half + i]);
        }
    }

    void rightThenLeft(int length, int at) {
        right(length, at);
        left(length / 2);
    }

    /** Adds the second half of a node's bits to the first. */
    private void combine(int half, int at) {
        int row = bits + at / 32;
        if (half < 32) {
            rows[row] ^= rows[row] >>> half & ((1 << half) - 1) << at;
        }
        for (int j = row; j < row + half / 32; j++) {
            rows[j] ^= rows[j + half / 32];
        }
    }

    /** Adds the signs of a node's LLRs to the packed rows from {@code first} on. */
    void signs(int length, int first, int at) {
        for (int i = 0; i < length; i++) {
            rows[first + (at + i) / 32] ^= rows[length + i] >>> 31 << (at + i);
        }
    }

    /** Goes right from a node to one of length {@code to}, past left children that are frozen. */
    void sum(int length, int to) {
        for (int i = length - 1; i >= to; i--) {
            int half = Integer.highestOneBit(i);
            rows[i] = plus(rows[i + half], rows[i + 2 * half]);
        }
    }

    /** Adds the sign of the node of length one to all of these positions, in the packed rows from {@code first} on. */
    void spread(int length, int first, int at) {
        for (int i = at; i < at + length; i++) {
            rows[first + i / 32] ^= rows[1] >>> 31 << i;
        }
    }

    /** Decides a repetition node: all its bits are the sign of the sum. */
    private void repetition(int length, int at) {
        sum(length, 1);
        spread(length, bits, at);
    }

    /**
     * Decides a single-parity-check node: takes the signs, and if their parity is odd flips the first of the weakest.
     */
    void parityCheck(int length, int at) {
        signs(length, bits, at);
        int odd = 0;
        int weakest = 0;
        for (int i = 0; i < length; i++) {
            odd ^= rows[length + i] >>> 31;
            weakest = (rows[length + i] & MAGNITUDE) < (rows[length + weakest] & MAGNITUDE) ? i : weakest;
        }
        rows[bits + (at + weakest) / 32] ^= odd << (at + weakest);
    }

    /** Decides a whole node of eight; see {@link ScStep#EIGHT}. */
    void eight(int at, boolean repeats, boolean checks) {
        if (repeats) {
            left(8);
            repetition(4, at);
        }
        right(8, at);
        if (checks) {
            parityCheck(4, at + 4);
        } else {
            signs(4, bits, at + 4);
        }
        combine(4, at);
    }

    // The steps that only the list decoder takes.

    /** Copies a row to an array, a value for each lane. */
    void copy(int row, int[] values, int at) {
        values[at] = rows[row];
    }

    /** Fills a row from an array, a value for each lane. */
    void set(int row, int[] values, int at) {
        rows[row] = values[at];
    }

    /**
     * Writes to the {@link #results} rows the sums of the magnitudes of a node's negative LLRs, and of its other ones.
     */
    void costs(int length) {
        fill(results, 2, 0);
        for (int i = length; i < 2 * length; i++) {
            int result = results + (~rows[i] >>> 31);
            rows[result] = plus(rows[result], rows[i] & MAGNITUDE);
        }
    }

    /**
     * Writes to the {@link #results} rows the least magnitude in a node and the first place that has it, with the
     * parity of the node's signs as its sign bit. With {@code again}, the place that the last call found is struck out
     * first.
     */
    void weakest(int length, boolean again) {
        if (again) {
            rows[length + (rows[results + 1] & MAGNITUDE)] = MAGNITUDE;
        }
        int odd = 0;
        int place = 0;
        for (int i = 0; i < length; i++) {
            odd ^= rows[length + i] & SIGN;
            place = (rows[length + i] & MAGNITUDE) < (rows[length + place] & MAGNITUDE) ? i : place;
        }
        rows[results] = rows[length + place] & MAGNITUDE;
        rows[results + 1] = place | odd;
    }

    /**
     * Fills the rows from {@code to} on with those from {@code from} on, of the lanes that row {@code map} names. Lanes
     * count through all the blocks.
     */
    void gather(ScRows[] blocks, int map, int from, int to, int count) {
        System.arraycopy(blocks[rows[map]].rows, from, rows, to, count);
    }

    void copyRows(int from, int to, int count) {
        System.arraycopy(rows, from, rows, to, count);
    }
}
