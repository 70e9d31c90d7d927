package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;

/**
 * Runs normalised min-sum, one run per lane. Both schedules take the rows in order, and add each new message to its
 * column's total at once. The layered schedule reads those same totals. Flooding reads a copy from the iteration
 * before, and starts the totals again from the channel's values.
 */
final class MinSumLanes extends LaneScheduler {
    /**
     * A call costs half as much as a short row, so it is quicker to pad a few rows of different degrees to one degree.
     */
    private static final int FEW_ROWS = 4;

    /**
     * Neighbouring rows that are padded to one degree. The longs are addresses.
     *
     * @param columns the {@link Offsets#paired paired} offsets of the slots' columns
     * @param messages the address of the first slot's message
     * @param input the totals that the rows read
     * @param keep a vector with 0 in the fresh lanes and -1 in the rest, by which an old message is multiplied to take
     *     it out of a total
     */
    record Stretch(long[] columns, int degree, long messages, long input, long total, long keep, float scale) {}

    private record RowRange(int first, int end, int degree) {
        long slots() {
            return (long) (end - first) * degree;
        }
    }

    private final boolean layered;
    private final Stretch[] stretches;

    MinSumLanes(Group group, BpSettings settings) {
        List<RowRange> all = split(settings.graph());
        super(group, settings, all.stream().mapToLong(RowRange::slots).sum());
        layered = settings.layered();
        stretches = new Stretch[all.size()];
        long at = message;
        for (int i = 0; i < stretches.length; at += all.get(i++).slots() * BYTES) {
            RowRange rows = all.get(i);
            stretches[i] = new Stretch(
                    columns(settings.graph(), rows),
                    rows.degree(),
                    at,
                    layered ? total : spare,
                    total,
                    keep,
                    settings.scale());
        }
        // Padding points at bits that are known to be 0.
        for (int i = 0; i < EXTRA_COLUMNS; i++) {
            for (long totals : List.of(total, spare)) {
                FloatVector.broadcast(FLOATS, Float.POSITIVE_INFINITY)
                        .intoMemorySegment(MEMORY, totals + (long) extraColumn(i) * BYTES, ORDER);
            }
        }
    }

    private static List<RowRange> split(ParityCheck h) {
        List<RowRange> all = new ArrayList<>();
        for (int r = 0; r < h.rows(); r++) {
            int edges = h.rowDegree(r);
            int degree = edges > LaneShortMinima.MOST_SLOTS ? Math.ceilDiv(edges, 4) * 4 : Math.max(edges, 4);
            RowRange last = all.isEmpty() ? null : all.getLast();
            if (last != null
                    && (last.degree() == degree
                            || (r - last.first() < FEW_ROWS
                                    && Math.max(degree, last.degree()) <= LaneShortMinima.MOST_SLOTS))) {
                all.set(all.size() - 1, new RowRange(last.first(), r + 1, Math.max(degree, last.degree())));
            } else {
                all.add(new RowRange(r, r + 1, degree));
            }
        }
        return all;
    }

    /** Neighbouring rows are padded with different columns, so that none waits for the one before. */
    private long[] columns(ParityCheck h, RowRange rows) {
        return Offsets.paired(IntStream.range(rows.first(), rows.end())
                .flatMap(r -> IntStream.range(0, Math.max(rows.degree(), LaneShortMinima.MOST_SLOTS))
                        .map(j -> j < h.rowDegree(r) ? h.column(h.rowStart(r) + j) : extraColumn(r % EXTRA_COLUMNS)))
                .map(column -> column * BYTES)
                .toArray());
    }

    @Override
    void iterate(int fresh, boolean allFresh) {
        markFresh(fresh, Float.floatToRawIntBits(-1f));
        if (layered) {
            startTotals(fresh);
        } else {
            setTotalsAside();
        }
        for (Stretch rows : stretches) {
            if (rows.degree() <= LaneShortMinima.MOST_SLOTS) {
                LaneShortMinima.update(rows);
            } else {
                LaneLongMinima.update(rows);
            }
        }
    }

    private void setTotalsAside() {
        VectorMask<Float> fresh =
                FloatVector.fromMemorySegment(FLOATS, MEMORY, keep, ORDER).eq(0f);
        for (long at = 0; at < (long) n * BYTES; at += BYTES) {
            FloatVector own = FloatVector.fromMemorySegment(FLOATS, MEMORY, channel + at, ORDER);
            FloatVector.fromMemorySegment(FLOATS, MEMORY, total + at, ORDER)
                    .blend(own, fresh)
                    .intoMemorySegment(MEMORY, spare + at, ORDER);
            own.intoMemorySegment(MEMORY, total + at, ORDER);
        }
    }
}
