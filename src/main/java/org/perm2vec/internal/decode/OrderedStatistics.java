package org.perm2vec.internal.decode;

import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.code.Code;

/** Ordered-statistics decoding (Fossorier and Lin): the cheapest codeword among the patterns up to an order. */
final class OrderedStatistics extends PatternSearch implements Finisher {
    private static final double MAX_PATTERNS = 1e9;

    private final int n;
    private final long[] best;

    OrderedStatistics(Code code, int order) {
        super(code, order);
        n = code.n();
        best = new long[code.stride()];
    }

    static void checkOrder(Code code, int order) {
        double patterns = 1;
        double term = 1;
        for (int t = 1; t <= Math.min(order, code.k()); t++) {
            term *= (code.k() - t + 1.0) / t;
            patterns += term;
            if (patterns > MAX_PATTERNS) {
                throw new BadInputException("osd:" + order + " on " + code.name()
                        + " could try more than a billion patterns for each word, and would not finish; use osd:"
                        + (t - 1) + " or lower");
            }
        }
    }

    @Override
    public boolean decode(float[] llr, int from, long[] out, int at) {
        run(llr, from, Float.POSITIVE_INFINITY, Long.MAX_VALUE);
        Bits.hardDecision(llr, from, n, out, at);
        Bits.xor(best, 0, out, at, best.length);
        return true;
    }

    @Override
    float found(int depth, float cost) {
        flips(depth, best);
        return cost;
    }
}
