package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.simd.Exact;
import org.perm2vec.internal.simd.Lanes;

/** Runs weighted BP on LLRs, one run per lane. */
final class WeightedLanes extends LaneScheduler {
    private final GroupedGraph graph;
    private final BpWeights weights;
    private final float[] edgeWeight;
    private final float[] outputWeight;
    private final int[] slotColumn;
    private final LaneRows rows;
    private final long messageEnd;

    WeightedLanes(Group group, BpSettings settings) {
        GroupedGraph graph = RowPlan.graph(settings.graph());
        super(group, settings, RowPlan.vectors(graph));
        this.graph = graph;
        weights = settings.weights();
        edgeWeight = graph.bySlot(weights.edge());
        outputWeight = graph.bySlot(weights.outputEdge());
        slotColumn = Arrays.stream(graph.slotColumn()).map(v -> v * BYTES).toArray();
        rows = new LaneRows(new RowPlan(graph, BYTES, slot -> slot * BYTES), message);
        messageEnd = message + (long) graph.slots() * BYTES;
        FloatVector.broadcast(FLOATS, Exact.LLR_LIMIT).intoMemorySegment(MEMORY, total + (long) n * BYTES, ORDER);
    }

    @Override
    void iterate(int fresh, boolean allFresh) {
        admit(fresh);
        extrinsic();
        toTanh();
        rows.update(LaneRows.Incoming.TANH, keep);
        toLlrs();
        updateColumns();
    }

    private void admit(int fresh) {
        markFresh(fresh);
        VectorMask<Float> lanes =
                FloatVector.fromMemorySegment(FLOATS, MEMORY, keep, ORDER).eq(0f);
        for (int v = 0; v < n; v++) {
            long at = (long) v * BYTES;
            FloatVector.fromMemorySegment(FLOATS, MEMORY, total + at, ORDER)
                    .blend(
                            FloatVector.fromMemorySegment(FLOATS, MEMORY, channel + at, ORDER)
                                    .mul(weights.channel()[v]),
                            lanes)
                    .intoMemorySegment(MEMORY, total + at, ORDER);
        }
    }

    private void extrinsic() {
        IntVector old = IntVector.fromMemorySegment(INTS, MEMORY, keep, ORDER);
        for (int slot = 0; slot < slotColumn.length; slot++) {
            long at = message + (long) slot * BYTES;
            FloatVector own = IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER)
                    .and(old)
                    .reinterpretAsFloats()
                    .mul(edgeWeight[slot]);
            FloatVector.fromMemorySegment(FLOATS, MEMORY, total + slotColumn[slot], ORDER)
                    .sub(own)
                    .intoMemorySegment(MEMORY, at, ORDER);
        }
        Lanes.clamp(message, messageEnd);
    }

    private void toTanh() {
        Lanes.exp(message, messageEnd);
        for (long at = message; at < messageEnd; at += BYTES) {
            FloatVector ratio = FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER);
            ratio.sub(1f).div(ratio.add(1f)).intoMemorySegment(MEMORY, at, ORDER);
        }
    }

    private void toLlrs() {
        for (long at = message; at < messageEnd; at += BYTES) {
            FloatVector q = FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER);
            q.add(1f).div(FloatVector.broadcast(FLOATS, 1f).sub(q)).intoMemorySegment(MEMORY, at, ORDER);
        }
        Lanes.log(message, messageEnd);
    }

    private void updateColumns() {
        int[] slots = graph.columnSlots();
        int j = 0;
        for (int v = 0; v < n; v++) {
            long at = (long) v * BYTES;
            FloatVector sum = FloatVector.fromMemorySegment(FLOATS, MEMORY, channel + at, ORDER)
                    .mul(weights.channel()[v]);
            FloatVector decision = FloatVector.fromMemorySegment(FLOATS, MEMORY, channel + at, ORDER)
                    .mul(weights.outputChannel()[v]);
            for (int end = graph.columnEnd()[v]; j < end; j++) {
                FloatVector incoming =
                        FloatVector.fromMemorySegment(FLOATS, MEMORY, message + (long) slots[j] * BYTES, ORDER);
                sum = incoming.fma(FloatVector.broadcast(FLOATS, edgeWeight[slots[j]]), sum);
                decision = incoming.fma(FloatVector.broadcast(FLOATS, outputWeight[slots[j]]), decision);
            }
            sum.intoMemorySegment(MEMORY, total + at, ORDER);
            decision.add(0f).intoMemorySegment(MEMORY, output + at, ORDER);
        }
    }
}
