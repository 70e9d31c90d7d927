package org.perm2vec.internal.decode;

import org.perm2vec.internal.backend.cpu.GaussianElimination;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Stopping;

/**
 * Lists the codewords whose {@link BitVector#discrepancy} is below a bound. After a {@link GaussianElimination}, each
 * <i>pattern</i> of flips in the most reliable basis gives one codeword. The discrepancy of those flips alone prunes
 * the search.
 */
abstract class PatternSearch {
    /**
     * A search of no more patterns than this ends soon by itself, and a check whether to stop would slow it by a sixth.
     */
    private static final long BRIEF_PATTERNS = 1 << 20;

    final GaussianElimination elimination;
    float bound;

    private final int planes;
    private final long[][] syndromes;
    private final int[] pattern;
    /** The magnitude of each basis column, and its first 64 checks, gathered so that the inner loops need no index. */
    private final float[] basisMagnitude;

    private final long[] basisColumn;
    private int order;
    private long budget;
    private boolean mayLast;
    private int steps;

    /** No search has patterns of more than {@code deepest} bits. */
    PatternSearch(GaussianElimination elimination, int deepest) {
        this.elimination = elimination;
        planes = elimination.columns.length;
        pattern = new int[Math.min(deepest, elimination.basis.length)];
        syndromes = new long[pattern.length + 1][planes];
        basisMagnitude = new float[elimination.basis.length];
        basisColumn = new long[elimination.basis.length];
    }

    /** Takes a codeword below the bound, whose pattern has {@code depth} bits, and returns the bound from now on. */
    abstract float found(int depth, float discrepancy);

    /** Turns to the word at {@code llr[from]}, and tries the empty pattern. */
    final void start(float[] llr, int from, float firstBound) {
        elimination.reduce(llr, from);
        for (int p = 0; p < planes; p++) {
            syndromes[0][p] = elimination.columns[p][elimination.n];
        }
        for (int f = 0; f < basisMagnitude.length; f++) {
            basisMagnitude[f] = elimination.magnitude[elimination.basis[f]];
            basisColumn[f] = elimination.columns[0][elimination.basis[f]];
        }
        bound = firstBound;
        consider(0, 0);
    }

    /**
     * Tries the patterns of up to {@code bits} bits. Returns whether it got to the end without trying {@code patterns}
     * of them.
     */
    final boolean search(int bits, long patterns) {
        order = Math.min(bits, pattern.length);
        budget = patterns;
        mayLast = patterns > BRIEF_PATTERNS
                && (order > 2 || (long) elimination.basis.length * elimination.n > BRIEF_PATTERNS);
        if (order > 0) {
            descend(0, 0, 0);
        }
        return budget > 0;
    }

    /** Within {@link #found}, writes where that codeword differs from the hard decision. */
    final void flips(int depth, BitVector out) {
        out.clear();
        for (int j = 0; j < depth; j++) {
            out.flip(elimination.order[pattern[j]]);
        }
        for (int p = 0; p < planes; p++) {
            for (long bits = syndromes[depth][p]; bits != 0; bits &= bits - 1) {
                out.flip(elimination.order[elimination.pivotOfRow[64 * p + Long.numberOfTrailingZeros(bits)]]);
            }
        }
    }

    /** Tries each last bit of a pattern, in a code of up to 64 checks. Most of the time goes here. */
    private void finish(int depth, int start, float discrepancy) {
        long before = syndromes[depth][0];
        int end = (int) Math.min(basisMagnitude.length, start + Math.min(budget, basisMagnitude.length));
        int f = skip(start, end, before, discrepancy);
        for (; f < end && discrepancy + basisMagnitude[f] < bound; f = skip(f + 1, end, before, discrepancy)) {
            syndromes[depth + 1][0] = before ^ basisColumn[f];
            pattern[depth] = elimination.basis[f];
            consider(depth + 1, discrepancy + basisMagnitude[f]);
        }
        budget -= f - start;
    }

    /**
     * The next last bit that reaches the bound by itself, or whose codeword may be below the bound. A loop without a
     * call stays in registers.
     */
    private int skip(int start, int end, long before, float discrepancy) {
        for (int f = start; f < end; f++) {
            float flipped = discrepancy + basisMagnitude[f];
            if (!(flipped < bound) || flipped + elimination.cheapest[Long.bitCount(before ^ basisColumn[f])] < bound) {
                return f;
            }
        }
        return end;
    }

    private void descend(int depth, int start, float discrepancy) {
        if (mayLast) {
            Stopping.checkAt(++steps);
        }
        if (planes == 1 && depth + 1 == order) {
            finish(depth, start, discrepancy);
            return;
        }
        int[] basis = elimination.basis;
        long[] before = syndromes[depth];
        long[] after = syndromes[depth + 1];
        for (int f = start; f < basis.length && discrepancy + basisMagnitude[f] < bound && budget > 0; f++) {
            budget--;
            int column = basis[f];
            after[0] = before[0] ^ basisColumn[f];
            int weight = Long.bitCount(after[0]);
            for (int p = 1; p < planes; p++) {
                after[p] = before[p] ^ elimination.columns[p][column];
                weight += Long.bitCount(after[p]);
            }
            pattern[depth] = column;
            float flipped = discrepancy + basisMagnitude[f];
            if (flipped + elimination.cheapest[weight] < bound) {
                consider(depth + 1, flipped);
            }
            if (depth + 1 < order && f + 1 < basis.length && flipped + basisMagnitude[f + 1] < bound) {
                descend(depth + 1, f + 1, flipped);
            }
        }
    }

    private void consider(int depth, float flipped) {
        float discrepancy = flipped;
        for (int p = 0; p < planes && discrepancy < bound; p++) {
            for (long bits = syndromes[depth][p]; bits != 0; bits &= bits - 1) {
                discrepancy += elimination.rowMagnitude[64 * p + Long.numberOfTrailingZeros(bits)];
            }
        }
        if (discrepancy < bound) {
            bound = found(depth, discrepancy);
        }
    }
}
