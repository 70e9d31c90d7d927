package org.perm2vec.internal.decode;

import java.util.Arrays;
import org.perm2vec.internal.backend.cpu.GaussianElimination;
import org.perm2vec.internal.base.BitVector;

/**
 * Estimates the chance that a search has missed a likelier codeword.
 *
 * <p>For a random code, that chance is P(the errors were not covered) · 2^-(n-k) / P(the best pattern so far). A code
 * with {@link LowWeightCodewords} adds the odds of the neighbours that those give the best codeword.
 *
 * <p>Both terms need true LLRs, so the scale is checked on each word. It is doubled or halved until it predicts about
 * as many wrong signs as the best codeword corrects.
 */
final class StoppingCriterion {
    private static final int MAX_ORDER = 7;

    /** More steps than this mean that no scale fits, as when most values are zero. */
    private static final int MAX_STEPS = 10;

    // A float's bits are nearly its logarithm. That gives exp(-x) to 3%, which is all that a stop rule needs.
    private static final int ONE = Float.floatToRawIntBits(1f) - 366_000;
    private static final float UNIT = 0x1p23f * 1.442695f;
    private static final int MOST = 115 << 23;

    private final GaussianElimination elimination;

    /** Each position's odds of being wrong. */
    private final float[] odds;

    private final double[] mass = new double[MAX_ORDER + 1];
    private float scale;

    /**
     * The sum of the odds of all patterns of the pivots outside a band is a product, and this holds its first factors.
     */
    private final double[] pivots;

    private final LowWeightCodewords lowWeight;

    /**
     * By weight, the odds of all changes to the best codeword: among the bits that a search covers, and among the
     * others.
     */
    private final double[] inside;

    private final double[] outside;

    StoppingCriterion(GaussianElimination elimination, LowWeightCodewords lowWeight) {
        this.lowWeight = lowWeight;
        inside = new double[lowWeight.heaviest() + 1];
        outside = new double[inside.length];
        this.elimination = elimination;
        odds = new float[elimination.n];
        pivots = new double[elimination.rank + 1];
    }

    /** Turns to the word that was last eliminated, whose best codeword so far flips this many bits. */
    void start(int flips) {
        int usual =
                Math.getExponent(elimination.magnitude[elimination.pivotOfRow[elimination.rows[elimination.rank - 1]]]);
        scale = usual >= -2 && usual <= 5 ? 1 : Math.scalb(1f, Math.clamp(2 - usual, -100, 100));
        float expected = weigh();
        for (int step = 0; step < MAX_STEPS && expected > 1.5f * flips + 4; step++) {
            scale *= 2;
            expected = weigh();
        }
        for (int step = 0; step < MAX_STEPS && expected < flips / 4f - 1; step++) {
            scale /= 2;
            expected = weigh();
        }
        pivots[0] = Math.scalb(1.0, -elimination.rank);
        for (int j = 0; j < elimination.rank; j++) {
            pivots[j + 1] = pivots[j] * (1 + odds[elimination.pivotOfRow[elimination.rows[j]]]);
        }
    }

    /** Computes the {@link #odds} at the present scale, and returns the expected number of wrong signs. */
    private float weigh() {
        float expected = 0;
        for (int i = 0; i < odds.length; i++) {
            odds[i] = Float.intBitsToFloat(ONE - Math.min(MOST, (int) (scale * UNIT * elimination.magnitude[i])));
            expected += odds[i] / (1 + odds[i]);
        }
        return expected;
    }

    /**
     * The chance of a likelier codeword, after a search of up to {@code order} errors among the basis bits and the
     * {@code band} most reliable pivots.
     */
    double chanceOfLikelier(int order, int band, float discrepancy, BitVector best) {
        return inRandomCode(order, band, discrepancy)
                + (lowWeight.heaviest() > 0 ? amongNeighbours(order, band, best) : 0);
    }

    /**
     * A search has seen a neighbour if its changes and the best's own flips, among the covered bits, are within its
     * order.
     */
    private double amongNeighbours(int order, int band, BitVector best) {
        Arrays.fill(inside, 0);
        Arrays.fill(outside, 0);
        inside[0] = 1;
        outside[0] = 1;
        int spare = order;
        for (int j = 0; j < elimination.n; j++) {
            int i = j < elimination.rank
                    ? elimination.pivotOfRow[elimination.rows[j]]
                    : elimination.basis[j - elimination.rank];
            boolean covered = j >= elimination.rank - band;
            boolean flipped = best.get(elimination.order[i]);
            spare -= covered && flipped ? 1 : 0;
            double[] sums = covered && !flipped ? inside : outside;
            double x = flipped ? 1.0 / odds[i] : odds[i];
            for (int w = sums.length - 1; w > 0; w--) {
                sums[w] += x * sums[w - 1];
            }
        }
        double total = 0;
        for (int w = 1; w < inside.length; w++) {
            for (int j = Math.max(0, spare + 1); j <= w && lowWeight.density()[w] > 0; j++) {
                total += lowWeight.density()[w] * inside[j] * outside[w - j];
            }
        }
        return total;
    }

    private double inRandomCode(int order, int band, float best) {
        Arrays.fill(mass, 0);
        mass[0] = 1;
        double more = 0;
        for (int i = -band; i < elimination.basis.length; i++) {
            double x =
                    odds[i < 0 ? elimination.pivotOfRow[elimination.rows[elimination.rank + i]] : elimination.basis[i]];
            more += x * (more + mass[order]);
            for (int errors = order; errors > 0; errors--) {
                mass[errors] += x * mass[errors - 1];
            }
        }
        return more * pivots[elimination.rank - band] * StrictMath.exp(Math.min(600, (double) scale * best));
    }
}
