package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.ParityCheck;

/**
 * Plans the products of all rows for {@link LaneRows} as one loop over groups of four edges, since the JIT's set-up for
 * a loop costs as much as a short row. Step g does three things, none of which waits for another:
 *
 * <ul>
 *   <li>It <i>starts</i> group g - 1: each slot gets the product of the other three tanh, and a ring buffer gets the
 *       group's prefix and product.
 *   <li>It <i>reads</i> the tanh of group g.
 *   <li>It <i>finishes</i> a group of an earlier row, from the row's end backwards: the other groups are multiplied in.
 * </ul>
 *
 * <p>A step is eight numbers: the four inputs, the started group's place in the ring, the flags, and the finished
 * group's first slot and place in the ring. Places are byte offsets from slot 0.
 *
 * <p>The rows of two groups at the graph's end are left to {@link LaneShortRows}.
 */
final class RowPlan {
    static final int ENDS_PREFIX = 1;
    static final int FINISHES = 2;
    static final int ENDS_SUFFIX = 4;

    /** The vectors before slot 0 that the first step spoils. */
    static final int MARGIN = GroupedGraph.GROUP;

    private static final int GROUP = GroupedGraph.GROUP;
    private static final int STARTED_IN_RING = 4;
    private static final int FLAGS = 5;
    private static final int FINISHED = 6;
    private static final int FINISHED_IN_RING = 7;
    private static final int STEP = 8;
    /** The steps from reading a row's last group to finishing it, at the least. */
    private static final int SLACK = 3;

    private final int[] steps;
    private final int reading;
    private final int longSlots;
    private final int[] shortInputs;

    /** The graph with its short rows last. The order of the rows changes no bit. */
    static GroupedGraph graph(ParityCheck h) {
        return GroupedGraph.of(h, Comparator.comparing(r -> Math.ceilDiv(h.rowDegree(r), GROUP) == 2));
    }

    /** {@code input} gives the offset of each slot's input. */
    RowPlan(GroupedGraph graph, int vectorBytes, IntUnaryOperator input) {
        int[] ends = graph.rowEnd();
        int rows = ends.length;
        while (rows > 0 && ends[rows - 1] - (rows == 1 ? 0 : ends[rows - 2]) == 2 * GROUP) {
            rows--;
        }
        longSlots = rows == 0 ? 0 : ends[rows - 1];
        shortInputs = IntStream.range(longSlots, graph.slots()).map(input).toArray();
        int groups = longSlots / GROUP;
        int ringGroups = ringGroups(graph);
        IntUnaryOperator inRing = g -> (graph.slots() + GROUP + g % ringGroups * 2) * vectorBytes;
        int[] all = new int[(groups + ringGroups + 1) * STEP];
        all[STARTED_IN_RING] = inRing.applyAsInt(ringGroups - 1);
        all[FLAGS] = ENDS_PREFIX;
        for (int slot = 0; slot < longSlots; slot++) {
            all[slot / GROUP * STEP + slot % GROUP] = input.applyAsInt(slot);
            all[(slot / GROUP + 1) * STEP + STARTED_IN_RING] = inRing.applyAsInt(slot / GROUP);
        }
        // Finishing begins late enough to need no pause, so that its branch is predicted.
        int step = Math.min(graph.widestRow() / GROUP + SLACK, groups + 1);
        int first = 0;
        for (int endSlot : Arrays.copyOf(ends, rows)) {
            int end = endSlot / GROUP;
            all[end * STEP + FLAGS] |= ENDS_PREFIX;
            // A row is finished wholly while groups are read, or wholly after.
            step = step + end - first > groups + 1 ? Math.max(step, groups + 1) : step;
            for (int g = end - 1; g >= first; g--, step++) {
                all[step * STEP + FLAGS] |= g == first ? FINISHES | ENDS_SUFFIX : FINISHES;
                all[step * STEP + FINISHED] = g * GROUP * vectorBytes;
                all[step * STEP + FINISHED_IN_RING] = inRing.applyAsInt(g);
            }
            first = end;
        }
        reading = (groups + 1) * STEP;
        steps = Arrays.copyOf(all, Math.max(reading, step * STEP));
    }

    /** A group is finished at most two rows and the slack after it is read. */
    private static int ringGroups(GroupedGraph graph) {
        return 2 * graph.widestRow() / GROUP + SLACK;
    }

    /** The number of vectors that a plan needs from slot 0 on: the slots, a group that stays empty, and the ring. */
    static long vectors(GroupedGraph graph) {
        return graph.slots() + GROUP + 2L * ringGroups(graph);
    }

    /** The number of slots before the short rows. */
    int longSlots() {
        return longSlots;
    }

    /** The input offsets of the short rows' slots. */
    int[] shortInputs() {
        return shortInputs;
    }

    /** The steps up to the one that starts the last group. */
    int[] reading() {
        return Arrays.copyOf(steps, reading);
    }

    /** The steps after those of {@link #reading()}, each of which finishes a group. */
    int[] rest() {
        return Arrays.copyOfRange(steps, reading, steps.length);
    }
}
