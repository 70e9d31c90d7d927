package org.perm2vec.internal.backend;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.perm2vec.internal.code.ParityCheck;

/**
 * The Tanner graph as every BP kernel walks it: rows and columns padded to groups of four edges. Groups shorten the
 * chains of dependent multiplications and leave loops without a tail. The padding is neutral, so it changes no bit.
 *
 * @param rowEnd the slot after each row's last; slots number the edges and their padding, row by row
 * @param slotColumn each slot's column; padding points at column n, a bit known to be 0
 * @param slotEdge each slot's edge in the matrix, or -1
 * @param columnEnd the entry of {@code columnSlots} after each column's last
 * @param columnSlots each column's slots; padding points at slot {@link #slots()}, which never carries a message
 */
public record GroupedGraph(int[] rowEnd, int[] slotColumn, int[] slotEdge, int[] columnEnd, int[] columnSlots) {
    public static final int GROUP = 4;

    /** Every check product starts from this, which keeps 1 - q above zero without a clamp. */
    public static final float PRODUCT_START = 1f - 0x1p-23f;

    /** A variable's running product of likelihood ratios is held between these bounds. */
    public static final float MAX_RATIO = 0x1p100f;

    public static final float MIN_RATIO = 0x1p-100f;

    public static GroupedGraph of(ParityCheck h) {
        return of(h, Comparator.naturalOrder());
    }

    /** With the slots of the rows in this order. A column still lists its edges as the matrix does. */
    public static GroupedGraph of(ParityCheck h, Comparator<Integer> order) {
        List<Integer> rows = IntStream.range(0, h.rows()).boxed().sorted(order).toList();
        int[] rowEnd = paddedEnds(h.rows(), i -> h.rowDegree(rows.get(i)));
        int slots = rowEnd[h.rows() - 1];
        int[] slotColumn = filled(slots, h.n());
        int[] slotEdge = filled(slots, -1);
        int[] edgeSlot = new int[h.ones()];
        for (int i = 0; i < h.rows(); i++) {
            int r = rows.get(i);
            int slot = i == 0 ? 0 : rowEnd[i - 1];
            for (int e = h.rowStart(r); e < h.rowStart(r + 1); e++, slot++) {
                slotColumn[slot] = h.column(e);
                slotEdge[slot] = e;
                edgeSlot[e] = slot;
            }
        }
        int[] columnEnd = paddedEnds(h.n(), h::columnDegree);
        int[] columnSlots = filled(columnEnd[h.n() - 1], slots);
        for (int v = 0; v < h.n(); v++) {
            for (int j = 0; j < h.columnDegree(v); j++) {
                columnSlots[(v == 0 ? 0 : columnEnd[v - 1]) + j] = edgeSlot[h.columnEdge(v, j)];
            }
        }
        return new GroupedGraph(rowEnd, slotColumn, slotEdge, columnEnd, columnSlots);
    }

    public int slots() {
        return slotColumn.length;
    }

    public int widestRow() {
        return IntStream.range(0, rowEnd.length)
                .map(r -> rowEnd[r] - (r == 0 ? 0 : rowEnd[r - 1]))
                .max()
                .orElse(0);
    }

    /** Spreads one weight per edge over the slots and the empty slot after them; padding gets 0. */
    public float[] bySlot(float[] edgeWeights) {
        float[] weights = new float[slots() + 1];
        for (int slot = 0; slot < slots(); slot++) {
            weights[slot] = slotEdge[slot] < 0 ? 0 : edgeWeights[slotEdge[slot]];
        }
        return weights;
    }

    private static int[] paddedEnds(int count, IntUnaryOperator degree) {
        int[] ends = new int[count];
        int end = 0;
        for (int i = 0; i < count; i++) {
            end += Math.ceilDiv(degree.applyAsInt(i), GROUP) * GROUP;
            ends[i] = end;
        }
        return ends;
    }

    private static int[] filled(int length, int value) {
        int[] array = new int[length];
        Arrays.fill(array, value);
        return array;
    }
}
