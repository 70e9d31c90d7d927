package org.perm2vec.internal.code;

import java.util.Random;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Bits;

/**
 * Lowers the number of 4-cycles by adding rows to one another, which keeps the code. Each step takes one row out, finds
 * light sums of it and other rows, and puts back the sum that closes the fewest cycles. The search is seeded and its
 * length depends only on the matrix, so every machine gets the same result.
 */
final class CycleReduction {
    private static final int MAX_ROWS = 1024;
    private static final long WORK = 150_000_000;
    private static final int MAX_STEPS = 20_000;

    private final int n;
    private final int stride;
    private final long[][] rows;
    private final long[][] others;
    private final long[] base;
    private final long[] sum;
    private final long[] best;
    private final Random random = new Random(4);
    private long bestCycles;
    private int heaviest;

    private CycleReduction(ParityCheck h) {
        n = h.n();
        stride = Bits.stride(n);
        rows = h.packedRows();
        others = new long[rows.length - 1][stride];
        base = new long[stride];
        sum = new long[stride];
        best = new long[stride];
    }

    /** Takes a matrix of full rank. */
    static ParityCheck reduce(ParityCheck h) {
        BadInputException.require(
                h.rows() <= MAX_ROWS, "cycle reduction takes at most " + MAX_ROWS + " rows, not " + h.rows());
        CycleReduction search = new CycleReduction(h);
        long steps = Math.min(MAX_STEPS, WORK / (4L * h.rows() * h.rows() * search.stride));
        for (long step = 0; step < steps; step++) {
            search.improve((int) (step % h.rows()));
        }
        return ParityCheck.ofPacked(h.n(), search.rows);
    }

    private void improve(int row) {
        System.arraycopy(rows[row], 0, base, 0, stride);
        System.arraycopy(base, 0, best, 0, stride);
        bestCycles = cycles(base, row);
        heaviest = Bits.weight(base, 0, stride) + 2;
        for (int r = 0; r < others.length; r++) {
            System.arraycopy(rows[r < row ? r : r + 1], 0, others[r], 0, stride);
        }
        // Clearing the row on random pivots of the others leaves it light, as in information-set decoding.
        for (int p = 0; p < others.length; p++) {
            long[] pivot = others[p];
            int column = random.nextInt(n);
            while (!Bits.get(pivot, 0, column)) {
                column = random.nextInt(n);
            }
            for (int r = 0; r < others.length; r++) {
                if (r != p && Bits.get(others[r], 0, column)) {
                    Bits.xor(pivot, 0, others[r], 0, stride);
                }
            }
            if (Bits.get(base, 0, column)) {
                Bits.xor(pivot, 0, base, 0, stride);
            }
        }
        for (int a = 0; a < others.length; a++) {
            for (int b = a; b < others.length; b++) {
                for (int j = 0; j < stride; j++) {
                    sum[j] = base[j] ^ others[a][j] ^ (a == b ? 0 : others[b][j]);
                }
                consider(row);
            }
        }
        System.arraycopy(best, 0, rows[row], 0, stride);
    }

    private void consider(int row) {
        if (Bits.weight(sum, 0, stride) <= heaviest) {
            long cycles = cycles(sum, row);
            if (cycles <= bestCycles) {
                bestCycles = cycles;
                System.arraycopy(sum, 0, best, 0, stride);
            }
        }
    }

    /** The cycles that a candidate would close in place of a row. */
    private long cycles(long[] candidate, int row) {
        long cycles = 0;
        for (int r = 0; r < rows.length; r++) {
            int shared = r == row ? 0 : Bits.overlap(candidate, 0, rows[r], 0, stride);
            cycles += (long) shared * (shared - 1) / 2;
        }
        return cycles;
    }
}
