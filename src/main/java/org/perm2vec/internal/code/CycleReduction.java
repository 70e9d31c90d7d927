package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.Random;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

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
    private final BitVector[] rows;
    private final BitVector[] others;
    private final BitVector base;
    private final BitVector sum;
    private final BitVector best;
    private final Random random = new Random(4);
    private long bestCycles;
    private int heaviest;

    private CycleReduction(ParityCheck h) {
        n = h.n();
        rows = h.packedRows();
        others = PackedWords.zeros(rows.length - 1, n).words();
        base = new BitVector(n);
        sum = new BitVector(n);
        best = new BitVector(n);
    }

    /** Takes a matrix of full rank. */
    static ParityCheck reduce(ParityCheck h) {
        require(h.rows() <= MAX_ROWS, "cycle reduction takes at most " + MAX_ROWS + " rows, not " + h.rows());
        CycleReduction search = new CycleReduction(h);
        long steps = Math.min(MAX_STEPS, WORK / (4L * h.rows() * h.rows() * BitVector.blocks(h.n())));
        for (long step = 0; step < steps; step++) {
            search.improve((int) (step % h.rows()));
        }
        return ParityCheck.ofPacked(h.n(), search.rows);
    }

    private void improve(int row) {
        base.set(rows[row]);
        best.set(base);
        bestCycles = cycles(base, row);
        heaviest = base.weight() + 2;
        for (int r = 0; r < others.length; r++) {
            others[r].set(rows[r < row ? r : r + 1]);
        }
        // Clearing the row on random pivots of the others leaves it light, as in information-set decoding.
        for (int p = 0; p < others.length; p++) {
            BitVector pivot = others[p];
            int column = random.nextInt(n);
            while (!pivot.get(column)) {
                column = random.nextInt(n);
            }
            for (int r = 0; r < others.length; r++) {
                if (r != p && others[r].get(column)) {
                    others[r].add(pivot);
                }
            }
            if (base.get(column)) {
                base.add(pivot);
            }
        }
        for (int a = 0; a < others.length; a++) {
            for (int b = a; b < others.length; b++) {
                sum.setSum(base, others[a]);
                if (b > a) {
                    sum.add(others[b]);
                }
                consider(row);
            }
        }
        rows[row].set(best);
    }

    private void consider(int row) {
        if (sum.weight() <= heaviest) {
            long cycles = cycles(sum, row);
            if (cycles <= bestCycles) {
                bestCycles = cycles;
                best.set(sum);
            }
        }
    }

    /** The cycles that a candidate would close in place of a row. */
    private long cycles(BitVector candidate, int row) {
        long cycles = 0;
        for (int r = 0; r < rows.length; r++) {
            int shared = r == row ? 0 : candidate.overlap(rows[r]);
            cycles += (long) shared * (shared - 1) / 2;
        }
        return cycles;
    }
}
