package org.perm2vec.internal.backend.cuda;

import java.util.Arrays;
import java.util.Random;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.ParityCheck;

/**
 * The table that each lane of warp.cuh reads its registers from, [entries, 32]. Which lane holds a group or a column
 * changes no bit, so a seeded hill climb places them to avoid conflicts between the banks of shared memory.
 */
final class WarpTables {
    private static final int WARP = Session.WARP;
    private static final int GROUP = GroupedGraph.GROUP;
    private static final int STEPS = 15_000;

    private final ParityCheck h;
    private final WarpShape shape;
    private final GroupedGraph graph;
    /**
     * Each group's place: its lane, plus 32 for each group before it in that lane. Padding groups follow the graph's.
     */
    private final int[] groupPlace;
    /** The same for columns; the entry after the last is the column that padding points at. */
    private final int[] columnPlace;

    private final int[] banks;
    private final boolean[] read;

    private WarpTables(ParityCheck h, WarpShape shape) {
        this.h = h;
        this.shape = shape;
        graph = GroupedGraph.of(h);
        groupPlace = Trials.range(WARP * shape.laneGroups());
        columnPlace = Trials.range(h.n() + 1);
        for (int place = 0; place < h.n(); place++) {
            columnPlace[shape.columns()[place]] = place;
        }
        banks = new int[GROUP * (shape.depth(0) + shape.depth(1) + shape.laneGroups()) * WARP];
        read = new boolean[GROUP * shape.laneGroups() * 2 * WARP];
    }

    static int[] of(ParityCheck h, WarpShape shape) {
        WarpTables tables = new WarpTables(h, shape);
        tables.climb();
        return tables.table();
    }

    private void climb() {
        Random random = new Random(1);
        int least = conflicts();
        for (int step = 0; step < STEPS; step++) {
            boolean groups = random.nextInt(10) < 7;
            int[] places = groups ? groupPlace : columnPlace;
            int a = random.nextInt(groups ? places.length : h.n());
            int b = random.nextInt(groups ? places.length : h.n());
            if (groups || (fits(a, places[b]) && fits(b, places[a]))) {
                swap(places, a, b);
                int now = conflicts();
                if (now > least) {
                    swap(places, a, b);
                }
                least = Math.min(least, now);
            }
        }
    }

    private boolean fits(int column, int place) {
        return WarpShape.groups(h, column) <= shape.depth(place / WARP);
    }

    private static void swap(int[] values, int a, int b) {
        int kept = values[a];
        values[a] = values[b];
        values[b] = kept;
    }

    /** The worst bank of each load counts most. The squares lead the search towards moves that will lower it. */
    private int conflicts() {
        Arrays.fill(banks, 0);
        Arrays.fill(read, false);
        int columnLoads = GROUP * (shape.depth(0) + shape.depth(1));
        for (int v = 0; v < h.n(); v++) {
            int place = columnPlace[v];
            for (int j = 0; j < h.columnDegree(v); j++) {
                int slot = slot(v, j);
                int group = groupPlace[slot / GROUP];
                banks[(place / WARP * GROUP * shape.depth(0) + j) * WARP + (GROUP * group + slot % GROUP) % WARP]++;
                int load = group / WARP * GROUP + slot % GROUP;
                // Lanes that read the same total share one access.
                banks[(columnLoads + load) * WARP + place % WARP] += read[load * 2 * WARP + place] ? 0 : 1;
                read[load * 2 * WARP + place] = true;
            }
        }
        int cost = 0;
        for (int load = 0; load < banks.length; load += WARP) {
            int worst = 0;
            for (int bank = load; bank < load + WARP; bank++) {
                worst = Math.max(worst, banks[bank]);
                cost += banks[bank] * banks[bank];
            }
            cost += 8 * worst;
        }
        return cost;
    }

    private int slot(int column, int j) {
        return graph.columnSlots()[(column == 0 ? 0 : graph.columnEnd()[column - 1]) + j];
    }

    /**
     * In the order in which the kernel reads them: each group's totals and product, the columns' messages, the columns,
     * the checks.
     */
    private int[] table() {
        int passes = shape.depths().length;
        int messages = (GROUP + 1) * shape.laneGroups();
        int columns = messages + GROUP * (shape.depth(0) + shape.depth(1));
        int checks = columns + passes;
        int[] table = new int[(checks + shape.laneRows() * passes) * WARP];
        for (int group = 0, row = 0; group < groupPlace.length; group++) {
            int first = GROUP * group;
            while (row < h.rows() && first >= graph.rowEnd()[row]) {
                row++;
            }
            int at = groupPlace[group] / WARP * (GROUP + 1) * WARP + groupPlace[group] % WARP;
            for (int j = 0; j < GROUP; j++) {
                table[at + j * WARP] =
                        shape.totalAt(columnPlace[row < h.rows() ? graph.slotColumn()[first + j] : h.n()]);
            }
            int inRow = row == h.rows() ? 0 : (first - (row == 0 ? 0 : graph.rowEnd()[row - 1])) / GROUP;
            table[at + GROUP * WARP] = shape.productAt(row, inRow);
        }
        Arrays.fill(table, messages * WARP, columns * WARP, shape.messageAt(groupPlace.length, 0));
        Arrays.fill(table, columns * WARP, checks * WARP, h.n());
        for (int v = 0; v < h.n(); v++) {
            int place = columnPlace[v];
            table[columns * WARP + place] = v;
            for (int j = 0; j < h.columnDegree(v); j++) {
                int entry = messages + place / WARP * GROUP * shape.depth(0) + j;
                table[entry * WARP + place % WARP] =
                        shape.messageAt(groupPlace[slot(v, j) / GROUP], slot(v, j) % GROUP);
            }
        }
        for (int r = 0; r < h.rows(); r++) {
            for (int v : h.row(r)) {
                table[(checks + r / WARP * passes + columnPlace[v] / WARP) * WARP + r % WARP] |= 1 << columnPlace[v];
            }
        }
        return table;
    }
}
