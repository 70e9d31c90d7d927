package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import org.perm2vec.internal.backend.cpu.GaussianElimination;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.code.Code;

/** Ordered-statistics decoding (Fossorier and Lin): the likeliest codeword among the patterns up to an order. */
class OrderedStatistics extends PatternSearch implements WordDecoder {
    private static final double MAX_PATTERNS = 1e9;

    /** Where the likeliest codeword so far differs from the hard decision. */
    final BitVector best;

    static Constituent parse(DecoderRequest request, Registry.Spelling name) {
        Code code = request.code().withCrcInMatrix();
        int order = name.number(0);
        double patterns = 1;
        double term = 1;
        // No pattern flips a bit that shortening has fixed.
        int k = code.dimension();
        for (int t = 1; t <= Math.min(order, k); t++) {
            term *= (k - t + 1.0) / t;
            patterns += term;
            require(
                    patterns <= MAX_PATTERNS,
                    "osd:" + order + " on " + code.name()
                            + " could try more than a billion patterns for each word, and would not finish; use osd:"
                            + (t - 1) + " or lower");
        }
        double work = 30.0 * code.motherLength() * code.rank() * Math.pow(2, Math.min(order, k));
        return new Invariant(
                "osd:" + order,
                work,
                true,
                Constituent.Tier.VECTOR,
                kernels -> new OrderedStatistics(kernels.elimination(code), order));
    }

    OrderedStatistics(GaussianElimination elimination, int order) {
        super(elimination, order);
        best = new BitVector(elimination.n);
    }

    @Override
    public boolean decode(float[] llr, int from, BitVector flips) {
        start(llr, from, Float.POSITIVE_INFINITY);
        search(Integer.MAX_VALUE, Long.MAX_VALUE);
        flips.set(best);
        return true;
    }

    @Override
    final float found(int depth, float discrepancy) {
        flips(depth, best);
        return discrepancy;
    }
}
