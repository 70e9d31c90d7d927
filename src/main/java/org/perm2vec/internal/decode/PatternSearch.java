package org.perm2vec.internal.decode;

import org.perm2vec.internal.backend.cpu.Reduction;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Stopping;

/**
 * Lists the codewords that cost less than a bound, where a codeword's cost is the sum of |LLR| over its differences from the hard
 * decision. After a {@link Reduction} each pattern of free bits is one codeword, and its cost so far prunes the search.
 */
abstract class PatternSearch {
    /** A search with no more budget than this ends soon by itself, and a check whether to stop would slow it by a sixth. */
    private static final long BRIEF_PATTERNS = 1 << 20;

    final Reduction word;
    float bound;

    private final int planes;
    private final long[][] syndromes;
    private final int[] pattern;
    private int order;
    private long budget;
    private int steps;

    /** No search has patterns of more than {@code deepest} bits. */
    PatternSearch(Reduction word, int deepest) {
        this.word = word;
        planes = word.columns.length;
        pattern = new int[Math.min(deepest, word.free.length)];
        syndromes = new long[pattern.length + 1][planes];
    }

    /** Takes a codeword below the bound, whose pattern has {@code depth} bits, and returns the bound from now on. */
    abstract float found(int depth, float cost);

    /** Turns to the word at {@code llr[from]}, and tries the empty pattern. */
    final void start(float[] llr, int from, float firstBound) {
        word.reduce(llr, from);
        for (int p = 0; p < planes; p++) {
            syndromes[0][p] = word.columns[p][word.n];
        }
        bound = firstBound;
        consider(0, 0);
    }

    /** Tries the patterns of up to {@code bits} bits. Returns whether it got to the end within this many. */
    final boolean search(int bits, long patterns) {
        order = Math.min(bits, pattern.length);
        budget = patterns;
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
        int[] free = word.free;
        long[] column = word.columns[0];
        long before = syndromes[depth][0];
        int end = (int) Math.min(free.length, start + Math.min(budget, free.length));
        int f = start;
        for (float flipped; f < end && (flipped = cost + word.magnitude[free[f]]) < bound; f++) {
            long after = before ^ column[free[f]];
            if (flipped + word.cheapest[Long.bitCount(after)] < bound) {
                syndromes[depth + 1][0] = after;
                pattern[depth] = free[f];
                consider(depth + 1, flipped);
            }
        }
        budget -= f - start;
    }

    private void descend(int depth, int start, float cost) {
        if (budget > BRIEF_PATTERNS) {
            Stopping.checkAt(++steps);
        }
        if (planes == 1 && depth + 1 == order) {
            finish(depth, start, cost);
            return;
        }
        int[] free = word.free;
        float[] magnitude = word.magnitude;
        long[] first = word.columns[0];
        long[] before = syndromes[depth];
        long[] after = syndromes[depth + 1];
        for (int f = start; f < free.length && cost + magnitude[free[f]] < bound && budget > 0; f++) {
            budget--;
            int column = free[f];
            after[0] = before[0] ^ first[column];
            int weight = Long.bitCount(after[0]);
            for (int p = 1; p < planes; p++) {
                after[p] = before[p] ^ word.columns[p][column];
                weight += Long.bitCount(after[p]);
            }
            pattern[depth] = column;
            float flipped = cost + magnitude[column];
            if (flipped + word.cheapest[weight] < bound) {
                consider(depth + 1, flipped);
            }
            if (depth + 1 < order && f + 1 < free.length && flipped + magnitude[free[f + 1]] < bound) {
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
