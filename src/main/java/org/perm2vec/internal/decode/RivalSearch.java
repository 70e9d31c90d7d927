package org.perm2vec.internal.decode;

import org.perm2vec.internal.backend.cpu.GaussianElimination;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;

/**
 * Proves by exhaustion that only one codeword has a given discrepancy or less, or gives up after a fixed number of
 * patterns.
 */
final class RivalSearch extends PatternSearch {
    /** Covers the rounding of float sums over a word. */
    private static final double MARGIN = 1.0001;

    private static final int LEAST_PATTERNS = 2000;
    private static final int MOST_PATTERNS = 200_000;

    private final long patterns;
    /** What flipping a bit that was not sent can add to a discrepancy. */
    private final float erased;

    private int count;

    RivalSearch(Code code, Kernels kernels) {
        super(kernels.elimination(code), code.motherDimension());
        erased = 2 * code.puncturedParity() * Code.ERASED;
        // A search that gives up should cost a small part of BP on all permutations.
        patterns = Math.clamp((long) code.permutations().count() * code.h().ones() / 32, LEAST_PATTERNS, MOST_PATTERNS);
    }

    /** Whether the search proves that only one codeword has this discrepancy or less. Some codeword must have it. */
    boolean isUnrivalled(float[] llr, int from, double discrepancy) {
        float limit = Math.nextUp((float) (discrepancy * MARGIN) + erased);
        if (!(limit < GaussianElimination.MAX_MAGNITUDE)) {
            return false;
        }
        Stopping.check();
        count = 0;
        start(llr, from, limit);
        return search(Integer.MAX_VALUE, patterns) && count == 1;
    }

    @Override
    float found(int depth, float discrepancy) {
        // A second codeword settles it, and a bound of zero ends the search.
        return ++count > 1 ? 0 : bound;
    }
}
