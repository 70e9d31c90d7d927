package org.perm2vec.internal.decode;

import java.util.Random;
import org.perm2vec.internal.backend.cpu.GaussianElimination;
import org.perm2vec.internal.base.BitVector;

/**
 * Looks for a likelier codeword near the best one. In a structured code of a low rate, a search that misses the word
 * that was sent often ends at a neighbour of it. Among the bits that this neighbour leaves as they were received, few
 * are wrong. So this search draws information sets from those, and tries every one or two changes in each. One instance
 * serves one thread.
 */
final class NeighbourSearch {
    private final GaussianElimination elimination;
    private final Random random = new Random(0);
    /** Made-up reliabilities, by which the elimination takes its information set. */
    private final float[] reordered;
    /** What changing each bit adds to the discrepancy. */
    private final float[] change;
    /** The same for each byte of a column: [bytes, 256]. */
    private final float[] byteChange;

    private final BitVector candidate;

    NeighbourSearch(GaussianElimination elimination) {
        this.elimination = elimination;
        reordered = new float[elimination.n];
        change = new float[elimination.n];
        byteChange = new float[8 * elimination.columns.length * 256];
        candidate = new BitVector(elimination.n);
    }

    /**
     * Moves the flips of a codeword from neighbour to likelier neighbour, over this many information sets, and returns
     * their discrepancy. The sets are seeded, so the result depends on the word alone.
     */
    float climb(float[] llr, int from, BitVector flips, float discrepancy, int sets) {
        random.setSeed(sets);
        float least = discrepancy;
        for (int set = 0; set < sets; set++) {
            arrange(llr, from, flips);
            candidate.set(flips);
            addBestChange(candidate);
            float next = candidate.discrepancy(llr, from);
            if (!candidate.sameBits(flips) && next < least) {
                flips.set(candidate);
                least = next;
            }
        }
        return least;
    }

    private void arrange(float[] llr, int from, BitVector flips) {
        for (int v = 0; v < change.length; v++) {
            float magnitude = Math.min(Math.abs(llr[from + v]), GaussianElimination.MAX_MAGNITUDE);
            reordered[v] = flips.get(v) ? 0 : magnitude * random.nextFloat();
            change[v] = flips.get(v) ? -magnitude : magnitude;
        }
        elimination.reduce(reordered, 0);
        for (int row = 0; row < elimination.rank; row++) {
            int table = row / 8 * 256;
            float own = change[elimination.order[elimination.pivotOfRow[row]]];
            for (int value = 0, bit = 1 << row % 8; value < bit; value++) {
                byteChange[table + bit + value] = byteChange[table + value] + own;
            }
        }
    }

    private void addBestChange(BitVector flips) {
        int[] basis = elimination.basis;
        float least = 0;
        int first = -1;
        int second = -1;
        for (int a = 0; a < basis.length; a++) {
            for (int b = -1; b < a; b++) {
                float sum = change[elimination.order[basis[a]]] + (b < 0 ? 0 : change[elimination.order[basis[b]]]);
                for (int p = 0; p < elimination.columns.length; p++) {
                    long pivots = elimination.columns[p][basis[a]] ^ (b < 0 ? 0 : elimination.columns[p][basis[b]]);
                    for (int j = 0; j < 8; j++) {
                        sum += byteChange[(8 * p + j) * 256 + (int) (pivots >>> (8 * j) & 255)];
                    }
                }
                if (sum < least) {
                    least = sum;
                    first = a;
                    second = b;
                }
            }
        }
        addCodeword(first, flips);
        addCodeword(second, flips);
    }

    /**
     * Adds the codeword whose only one in the information set is its bit number {@code f}; nothing if that is negative.
     */
    private void addCodeword(int f, BitVector flips) {
        if (f < 0) {
            return;
        }
        flips.flip(elimination.order[elimination.basis[f]]);
        for (int p = 0; p < elimination.columns.length; p++) {
            for (long rows = elimination.columns[p][elimination.basis[f]]; rows != 0; rows &= rows - 1) {
                flips.flip(elimination.order[elimination.pivotOfRow[64 * p + Long.numberOfTrailingZeros(rows)]]);
            }
        }
    }
}
