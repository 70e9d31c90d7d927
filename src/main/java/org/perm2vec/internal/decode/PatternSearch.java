package org.perm2vec.internal.decode;

import java.util.Arrays;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Echelon;

/**
 * Lists the codewords that cost less than a bound, where a codeword's cost is the sum of |LLR| over its differences from the hard
 * decision. H is reduced on the least reliable columns. Flipping one of the other bits then adds its column to the syndrome, which
 * names the least reliable bits to flip. So each pattern of other bits is one codeword, and its cost so far prunes the search.
 */
abstract class PatternSearch {
    /** Magnitudes are capped here, which keeps sums of infinite LLRs finite and comparable. */
    static final float MAX_MAGNITUDE = 1e30f;

    private final int n;
    private final int order;
    private final int planes;
    /** H by columns, 64 rows to a plane: [planes, n]. */
    private final long[][] original;
    /** The same in order of reliability, with the syndrome as column n. */
    private final long[][] columns;

    private final long[] sorted;
    private final float[] magnitude;
    private final long[] hit;
    private final long[] unused;
    private final int[] pivotOfRow;
    private final float[] rowCost;
    /** The least that any w pivots can cost. */
    private final float[] cheapest;

    private final int[] free;
    private final long[][] syndromes;
    private final int[] pattern;
    private float bound;
    private long budget;

    /** Patterns have at most {@code order} bits. */
    PatternSearch(Code code, int order) {
        n = code.n();
        int rank = n - code.k();
        this.order = Math.min(order, code.k());
        planes = BitVector.blocks(rank);
        BitVector[] rows = Echelon.of(code.h()).rows();
        original = new long[planes][n];
        for (int r = 0; r < rank; r++) {
            for (int v = 0; v < n; v++) {
                original[r >>> 6][v] |= (rows[r].get(v) ? 1L : 0L) << r;
            }
        }
        columns = new long[planes][n + 1];
        sorted = new long[n];
        magnitude = new float[n];
        hit = new long[n + 1];
        unused = new long[planes];
        pivotOfRow = new int[rank];
        rowCost = new float[rank];
        cheapest = new float[rank + 1];
        free = new int[code.k()];
        syndromes = new long[this.order + 1][planes];
        pattern = new int[this.order];
    }

    /** Takes a codeword below the bound, whose pattern has {@code depth} bits, and returns the bound from now on. */
    abstract float found(int depth, float cost);

    /** Searches around the word at {@code llr[from]}. Returns whether it got to the end within {@code patterns} patterns. */
    final boolean run(float[] llr, int from, float firstBound, long patterns) {
        sortColumns(llr, from);
        eliminate();
        for (int p = 0; p < planes; p++) {
            syndromes[0][p] = columns[p][n];
        }
        bound = firstBound;
        budget = patterns;
        consider(0, 0);
        search(0, 0, 0);
        return budget > 0;
    }

    /** Within {@link #found}, writes where that codeword differs from the hard decision. */
    final void flips(int depth, BitVector out) {
        out.clear();
        for (int j = 0; j < depth; j++) {
            out.flip((int) sorted[pattern[j]]);
        }
        for (int p = 0; p < planes; p++) {
            for (long bits = syndromes[depth][p]; bits != 0; bits &= bits - 1) {
                out.flip((int) sorted[pivotOfRow[64 * p + Long.numberOfTrailingZeros(bits)]]);
            }
        }
    }

    private void sortColumns(float[] llr, int from) {
        for (int v = 0; v < n; v++) {
            sorted[v] = (long) Float.floatToRawIntBits(Math.min(Math.abs(llr[from + v]), MAX_MAGNITUDE)) << 32 | v;
        }
        Arrays.sort(sorted);
        for (int i = 0; i < n; i++) {
            magnitude[i] = Float.intBitsToFloat((int) (sorted[i] >>> 32));
        }
        for (int p = 0; p < planes; p++) {
            long syndrome = 0;
            for (int i = 0; i < n; i++) {
                int v = (int) sorted[i];
                columns[p][i] = original[p][v];
                syndrome ^= original[p][v] & Float.floatToRawIntBits(llr[from + v] + 0f) >> 31;
            }
            columns[p][n] = syndrome;
        }
    }

    private void eliminate() {
        Arrays.fill(unused, -1L);
        int pivots = 0;
        int others = 0;
        for (int i = 0; i < n; i++) {
            int plane = 0;
            while (plane < planes && (columns[plane][i] & unused[plane]) == 0) {
                plane++;
            }
            if (plane == planes) {
                free[others++] = i;
                continue;
            }
            int bit = Long.numberOfTrailingZeros(columns[plane][i] & unused[plane]);
            unused[plane] &= ~(1L << bit);
            pivotOfRow[64 * plane + bit] = i;
            rowCost[64 * plane + bit] = magnitude[i];
            cheapest[pivots + 1] = cheapest[pivots] + magnitude[i];
            pivots++;
            // Earlier columns are zero in every unused row, so only later ones change.
            long[] pivotPlane = columns[plane];
            for (int j = i + 1; j <= n; j++) {
                hit[j] = pivotPlane[j] << (63 - bit) >> 63;
            }
            for (int p = 0; p < planes; p++) {
                long[] target = columns[p];
                long rows = p == plane ? target[i] ^ 1L << bit : target[i];
                for (int j = i + 1; j <= n; j++) {
                    target[j] ^= rows & hit[j];
                }
            }
        }
    }

    private void search(int depth, int start, float cost) {
        if (depth == order) {
            return;
        }
        for (int f = start; f < free.length && cost + magnitude[free[f]] < bound && budget > 0; f++) {
            budget--;
            int weight = 0;
            for (int p = 0; p < planes; p++) {
                syndromes[depth + 1][p] = syndromes[depth][p] ^ columns[p][free[f]];
                weight += Long.bitCount(syndromes[depth + 1][p]);
            }
            pattern[depth] = free[f];
            float flipped = cost + magnitude[free[f]];
            if (flipped + cheapest[weight] < bound) {
                consider(depth + 1, flipped);
            }
            if (depth + 1 < order) {
                search(depth + 1, f + 1, flipped);
            }
        }
    }

    private void consider(int depth, float flipped) {
        float cost = flipped;
        for (int p = 0; p < planes && cost < bound; p++) {
            for (long bits = syndromes[depth][p]; bits != 0; bits &= bits - 1) {
                cost += rowCost[64 * p + Long.numberOfTrailingZeros(bits)];
            }
        }
        if (cost < bound) {
            bound = found(depth, cost);
        }
    }
}
