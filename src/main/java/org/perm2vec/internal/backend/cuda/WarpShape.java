package org.perm2vec.internal.backend.cuda;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.ParityCheck;

/**
 * The sizes of warp.cuh for one matrix. Each lane holds its share of the graph in registers.
 *
 * @param laneGroups the groups of four edges in a lane
 * @param laneRows the rows in a lane; there is always a spare one, for the groups that pad a lane
 * @param rowGroups the most groups in a row
 * @param columns the columns, those of the highest degree first
 * @param depths for each 32 of those columns, the most groups in one column
 */
record WarpShape(int laneGroups, int laneRows, int rowGroups, int[] columns, int[] depths) {
    private static final int MAX_COLUMNS = 64;
    /**
     * Past this many registers for the graph and its messages, too few warps fit on a multiprocessor, and the kernel
     * may spill.
     */
    private static final int MAX_REGISTERS = 120;
    /** Four warps share static shared memory, which is 48 KB on every architecture. */
    private static final int MAX_BYTES = 12 << 10;

    /** The shape, if the matrix is small and sparse enough. */
    static Optional<WarpShape> of(ParityCheck h) {
        if (h.n() > MAX_COLUMNS) {
            return Optional.empty();
        }
        GroupedGraph graph = GroupedGraph.of(h);
        int[] columns = IntStream.range(0, h.n())
                .boxed()
                .sorted(Comparator.comparingInt(v -> -groups(h, v)))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] depths = new int[Math.ceilDiv(h.n(), Session.WARP)];
        Arrays.setAll(depths, pass -> groups(h, columns[pass * Session.WARP]));
        int laneGroups = Math.ceilDiv(graph.slots(), GroupedGraph.GROUP * Session.WARP);
        WarpShape shape = new WarpShape(
                laneGroups, h.rows() / Session.WARP + 1, graph.widestRow() / GroupedGraph.GROUP, columns, depths);
        int registers = 9 * laneGroups + 4 * Arrays.stream(depths).sum() + 2 * shape.rowSpan() + 2 * shape.laneRows();
        return Optional.of(shape)
                .filter(_ -> registers <= MAX_REGISTERS && shape.totalAt(MAX_COLUMNS + 4) <= MAX_BYTES);
    }

    static int groups(ParityCheck h, int column) {
        return Math.ceilDiv(h.columnDegree(column), GroupedGraph.GROUP);
    }

    int depth(int pass) {
        return pass < depths.length ? depths[pass] : 0;
    }

    /** The groups in a row, padded for loads of four. */
    int rowSpan() {
        return Math.ceilDiv(rowGroups, 4) * 4;
    }

    // Byte offsets in struct Work.

    int messageAt(int place, int edge) {
        return 16 * place + 4 * edge;
    }

    int productAt(int row, int group) {
        int quad = (row / Session.WARP * (rowSpan() / 4) + group / 4) * Session.WARP + row % Session.WARP;
        return messageAt(Session.WARP * laneGroups + 1, 0) + 16 * quad + 4 * (group % 4);
    }

    int totalAt(int place) {
        return productAt(0, 0) + 8 * Session.WARP * laneRows * rowSpan() + 4 * place;
    }
}
