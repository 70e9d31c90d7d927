package org.perm2vec.internal.code;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BitVector;

/**
 * The 4-cycles of a Tanner graph.
 *
 * @param perColumn how many pass through each column; each cycle passes through two
 */
public record FourCycles(long[] perColumn) {
    public static FourCycles of(ParityCheck h) {
        // Two columns that share s rows close s(s - 1)/2 cycles. Sparse matrices count the shared rows through their
        // lists, dense ones 64 rows at a time.
        ParityCheck columns = h.transpose();
        long sparseWork = IntStream.range(0, h.rows())
                .mapToLong(r -> (long) h.rowDegree(r) * h.rowDegree(r))
                .sum();
        long denseWork = (long) h.n() * h.n() * BitVector.blocks(h.rows());
        BitVector[] packed = sparseWork > denseWork ? columns.packedRows() : new BitVector[0];
        long[] perColumn = new long[h.n()];
        int[] shared = new int[h.n()];
        for (int v = 0; v < h.n(); v++) {
            if (packed.length > 0) {
                for (int u = 0; u < v; u++) {
                    shared[u] = packed[u].overlap(packed[v]);
                }
            } else {
                for (int r : columns.row(v)) {
                    for (int e = h.rowStart(r); h.column(e) < v; e++) {
                        shared[h.column(e)]++;
                    }
                }
            }
            for (int u = 0; u < v; u++) {
                long cycles = (long) shared[u] * (shared[u] - 1) / 2;
                perColumn[u] += cycles;
                perColumn[v] += cycles;
                shared[u] = 0;
            }
        }
        return new FourCycles(perColumn);
    }

    public long total() {
        return Arrays.stream(perColumn).sum() / 2;
    }

    public long most() {
        return Arrays.stream(perColumn).max().orElse(0);
    }
}
