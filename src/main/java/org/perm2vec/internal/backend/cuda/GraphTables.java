package org.perm2vec.internal.backend.cuda;

import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;

/**
 * A code's Tanner graph in the layouts of flooding.cuh and common.cuh, in which neighbouring threads read neighbouring
 * entries.
 */
final class GraphTables {
    private static final int WARP = Session.WARP;
    private static final int GROUP = GroupedGraph.GROUP;

    private GraphTables() {}

    /** The most 32-bit words of a packed word that one check touches. */
    static int checkEntries(ParityCheck h) {
        return IntStream.range(0, h.rows())
                .map(r -> (int)
                        Arrays.stream(h.row(r)).map(v -> v / 32).distinct().count())
                .max()
                .orElseThrow();
    }

    /** (word, mask) pairs, [entries, rows]. */
    static int[] checks(ParityCheck h) {
        int[] table = new int[2 * checkEntries(h) * h.rows()];
        for (int r = 0; r < h.rows(); r++) {
            int entry = -1;
            int word = -1;
            for (int v : h.row(r)) {
                entry += v / 32 == word ? 0 : 1;
                word = v / 32;
                table[2 * (entry * h.rows() + r)] = word;
                table[2 * (entry * h.rows() + r) + 1] |= 1 << v;
            }
        }
        return table;
    }

    /** Each column's checks, 32 to an entry: [n, ceil(rows / 32)]. */
    static int[] columnChecks(ParityCheck h) {
        int limbs = Math.ceilDiv(h.rows(), 32);
        int[] table = new int[h.n() * limbs];
        for (int r = 0; r < h.rows(); r++) {
            for (int v : h.row(r)) {
                table[v * limbs + r / 32] |= 1 << r;
            }
        }
        return table;
    }

    static char[] groupColumns(GroupedGraph graph) {
        char[] columns = new char[graph.slots()];
        for (int slot = 0; slot < columns.length; slot++) {
            columns[slot] = (char) graph.slotColumn()[slot];
        }
        return columns;
    }

    /** For each group, the first and last group of its row. */
    static int[] groupRows(GroupedGraph graph) {
        IntBuffer table = IntBuffer.allocate(2 * graph.slots() / GROUP);
        int start = 0;
        for (int end : graph.rowEnd()) {
            for (int slot = start; slot < end; slot += GROUP) {
                table.put(start / GROUP).put(end / GROUP - 1);
            }
            start = end;
        }
        return table.array();
    }

    /** For each column, its first entry in {@link #columnSlots} and its number of groups. */
    static int[] columns(GroupedGraph graph) {
        int[] ends = graph.columnEnd();
        int[] table = new int[2 * ends.length];
        int base = 0;
        int deepest = 0;
        for (int v = 0; v < ends.length; v++) {
            if (v % WARP == 0) {
                base += deepest * WARP;
                deepest = 0;
            }
            table[2 * v] = base + v % WARP;
            table[2 * v + 1] = (ends[v] - (v == 0 ? 0 : ends[v - 1])) / GROUP;
            deepest = Math.max(deepest, table[2 * v + 1]);
        }
        return table;
    }

    /** The four slots of each column's groups, interleaved over the columns of a warp. */
    static int[] columnSlots(GroupedGraph graph) {
        int[] columns = columns(graph);
        int entries = IntStream.range(0, columns.length / 2)
                .map(v -> columns[2 * v] + WARP * columns[2 * v + 1])
                .max()
                .orElseThrow();
        int[] table = new int[GROUP * entries];
        int from = 0;
        for (int v = 0; v < columns.length / 2; v++) {
            for (int j = 0; j < columns[2 * v + 1]; j++, from += GROUP) {
                System.arraycopy(graph.columnSlots(), from, table, GROUP * (columns[2 * v] + j * WARP), GROUP);
            }
        }
        return table;
    }

    /** Weighted BP's weights; the other rules read none. */
    static float[] weights(GroupedGraph graph, BpSettings settings) {
        if (settings.rule() != BpSettings.Rule.WBP) {
            return new float[0];
        }
        BpWeights weights = settings.weights();
        int slots = graph.slots() + GROUP;
        return FloatBuffer.allocate(2 * weights.channel().length + 2 * slots)
                .put(weights.channel())
                .put(weights.outputChannel())
                .put(Arrays.copyOf(graph.bySlot(weights.edge()), slots))
                .put(Arrays.copyOf(graph.bySlot(weights.outputEdge()), slots))
                .array();
    }
}
