package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.util.function.Supplier;
import jdk.incubator.vector.FloatVector;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.simd.Lanes;

/** Runs flooding sum-product on likelihood ratios, one run per lane. */
final class RatioLanes extends LaneScheduler {
    /** Up to this many runs are quicker one after another, each spread over the lanes. */
    private static final int FEW_RUNS = Lanes.COUNT / 8;

    private final LaneRows rows;
    private final LaneColumns columns;

    private final Supplier<VectorWordBp> newSingle;
    private @Nullable VectorWordBp single;

    RatioLanes(Group group, BpSettings settings) {
        GroupedGraph graph = RowPlan.graph(settings.graph());
        super(group, settings, RowPlan.vectors(graph));
        newSingle = () -> new VectorWordBp(group, graph, settings);
        int totals = (int) (total - message);
        rows = new LaneRows(new RowPlan(graph, BYTES, slot -> totals + graph.slotColumn()[slot] * BYTES), message);
        columns = new LaneColumns(settings.graph(), graph, channel, total, message);
    }

    @Override
    public void run(float[] values, Runs runs) {
        if (runs.count > FEW_RUNS || runs.sums != null) {
            super.run(values, runs);
            return;
        }
        for (int run = 0; run < runs.count; run++) {
            single = single == null ? newSingle.get() : single;
            single.run(values, runs, run);
        }
    }

    @Override
    void iterate(int fresh, boolean allFresh) {
        if (allFresh) {
            channelTanh();
            rows.update(LaneRows.Incoming.TANH, keep);
        } else {
            admit(fresh);
            rows.update(fresh == 0 ? LaneRows.Incoming.TOTALS : LaneRows.Incoming.SOME_FRESH, keep);
        }

        columns.update();
    }

    /** Before any message exists, all edges of a column carry the same tanh. */
    private void channelTanh() {
        for (long at = 0; at < (long) n * BYTES; at += BYTES) {
            FloatVector ratio = FloatVector.fromMemorySegment(FLOATS, MEMORY, channel + at, ORDER);
            ratio.sub(1f).div(ratio.add(1f)).intoMemorySegment(MEMORY, total + at, ORDER);
        }
        FloatVector.broadcast(FLOATS, 1f).intoMemorySegment(MEMORY, total + (long) n * BYTES, ORDER);
    }

    private void admit(int fresh) {
        markFresh(fresh);
        FloatVector.broadcast(FLOATS, GroupedGraph.MAX_RATIO)
                .intoMemorySegment(MEMORY, total + (long) n * BYTES, ORDER);
        startTotals(fresh);
    }
}
