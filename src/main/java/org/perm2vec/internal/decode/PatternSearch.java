package org.perm2vec.internal.decode;

import org.perm2vec.internal.backend.cpu.Reduction;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Stopping;

/**
 * Lists the codewords that cost less than a bound, where a codeword's cost is the sum of |LLR| over its differences from the hard
 * decision. After a {@link Reduction} each pattern of free bits is one codeword, and its cost so far prunes the search.
 */
abstract class PatternSearch {
    /** A search of no more patterns than this ends soon by itself, and a check whether to stop would slow it by a sixth. */
    private static final long BRIEF_PATTERNS = 1 << 20;

    final Reduction word;
    float bound;

    private final int planes;
    private final long[][] syndromes;
    private final int[] pattern;
    /** The magnitude of each free column, and its first 64 checks, gathered so that the inner loops need no index. */
    private final float[] freeCost;

    private final long[] freeColumn;
    private int order;
    private long budget;
    private boolean mayLast;
    private int steps;

    /** No search has patterns of more than {@code deepest} bits. */
    PatternSearch(Reduction word, int deepest) {
        this.word = word;
        planes = word.columns.length;
        pattern = new int[Math.min(deepest, word.free.length)];
        syndromes = new long[pattern.length + 1][planes];
        freeCost = new float[word.free.length];
        freeColumn = new long[word.free.length];
    }

    /** Takes a codeword below the bound, whose pattern has {@code depth} bits, and returns the bound from now on. */
    abstract float found(int depth, float cost);

    /** Turns to the word at {@code llr[from]}, and tries the empty pattern. */
    final void start(float[] llr, int from, float firstBound) {
        word.reduce(llr, from);
        for (int p = 0; p < planes; p++) {
            syndromes[0][p] = word.columns[p][word.n];
        }
        for (int f = 0; f < freeCost.length; f++) {
            freeCost[f] = word.magnitude[word.free[f]];
            freeColumn[f] = word.columns[0][word.free[f]];
        }
        bound = firstBound;
        consider(0, 0);
    }

    /** Tries the patterns of up to {@code bits} bits. Returns whether it got to the end within this many. */
    final boolean search(int bits, long patterns) {
        order = Math.min(bits, pattern.length);
        budget = patterns;
        mayLast = patterns > BRIEF_PATTERNS && (order > 2 || (long) word.free.length * word.n > BRIEF_PATTERNS);
        if (order > 0) {
            descend(0, 0, 0);
        }
        return budget > 0;
    }

    /** Within {@link #found}, writes where that codeword differs from the hard decision. */
    final void flips(int depth, BitVector out) {
        out.clear();
        for (int j = 0; j < depth; j++) {
            out.flip(word.order[pattern[j]]);
        }
        for (int p = 0; p < planes; p++) {
            for (long bits = syndromes[depth][p]; bits != 0; bits &= bits - 1) {
                out.flip(word.order[word.pivotOfRow[64 * p + Long.numberOfTrailingZeros(bits)]]);
            }
        }
    }

    /** The last bit of a pattern, with up to 64 checks. Most of the time goes here. */
    private void finish(int depth, int start, float cost) {
        long before = syndromes[depth][0];
        int end = (int) Math.min(freeCost.length, start + Math.min(budget, freeCost.length));
        int f = skip(start, end, before, cost);
        for (; f < end && cost + freeCost[f] < bound; f = skip(f + 1, end, before, cost)) {
            syndromes[depth + 1][0] = before ^ freeColumn[f];
            pattern[depth] = word.free[f];
            consider(depth + 1, cost + freeCost[f]);
        }
        budget -= f - start;
    }

    /** The next last bit that is too dear by itself, or whose codeword may be below the bound. A loop without a call stays in registers. */
    private int skip(int start, int end, long before, float cost) {
        for (int f = start; f < end; f++) {
            float flipped = cost + freeCost[f];
            if (!(flipped < bound) || flipped + word.cheapest[Long.bitCount(before ^ freeColumn[f])] < bound) {
                return f;
            }
        }
        return end;
    }

    private void descend(int depth, int start, float cost) {
        if (mayLast) {
            Stopping.checkAt(++steps);
        }
        if (planes == 1 && depth + 1 == order) {
            finish(depth, start, cost);
            return;
        }
        int[] free = word.free;
        long[] before = syndromes[depth];
        long[] after = syndromes[depth + 1];
        for (int f = start; f < free.length && cost + freeCost[f] < bound && budget > 0; f++) {
            budget--;
            int column = free[f];
            after[0] = before[0] ^ freeColumn[f];
            int weight = Long.bitCount(after[0]);
            for (int p = 1; p < planes; p++) {
                after[p] = before[p] ^ word.columns[p][column];
                weight += Long.bitCount(after[p]);
            }
            pattern[depth] = column;
            float flipped = cost + freeCost[f];
            if (flipped + word.cheapest[weight] < bound) {
                consider(depth + 1, flipped);
            }
            if (depth + 1 < order && f + 1 < free.length && flipped + freeCost[f + 1] < bound) {
                descend(depth + 1, f + 1, flipped);
            }
        }
    }

    private void consider(int depth, float flipped) {
        float cost = flipped;
        for (int p = 0; p < planes && cost < bound; p++) {
            for (long bits = syndromes[depth][p]; bits != 0; bits &= bits - 1) {
                cost += word.rowCost[64 * p + Long.numberOfTrailingZeros(bits)];
            }
        }
        if (cost < bound) {
            bound = found(depth, cost);
        }
    }
}
