package org.perm2vec.internal.backend.cpu;

import java.util.stream.IntStream;
import org.perm2vec.internal.code.ParityCheck;

/**
 * Lays out a parity-check matrix for the syndrome test, in bands of 32 rows, each listed by its non-zero columns. A
 * lane then builds 32 bits of its syndrome with one XOR per column.
 *
 * @param ends the entry after each band's last; each band is padded to an even number
 * @param rows for each entry, the column's bits within the band
 */
record ColumnChecks(int[] ends, int[] columns, int[] rows) {
    static ColumnChecks of(ParityCheck h) {
        int[] ends = new int[Math.ceilDiv(h.rows(), 32)];
        IntStream.Builder columns = IntStream.builder();
        IntStream.Builder rows = IntStream.builder();
        int count = 0;
        for (int band = 0; band < ends.length; band++) {
            int[] bits = new int[h.n()];
            for (int r = 32 * band; r < Math.min(h.rows(), 32 * band + 32); r++) {
                for (int column : h.row(r)) {
                    bits[column] |= 1 << r;
                }
            }
            for (int v = 0; v < bits.length; v++) {
                if (bits[v] != 0) {
                    columns.add(v);
                    rows.add(bits[v]);
                    count++;
                }
            }
            if (count % 2 == 1) {
                columns.add(0);
                rows.add(0);
                count++;
            }
            ends[band] = count;
        }
        return new ColumnChecks(ends, columns.build().toArray(), rows.build().toArray());
    }
}
