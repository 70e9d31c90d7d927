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
import jdk.incubator.vector.VectorOperators;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.simd.Exact;
import org.perm2vec.internal.simd.Lanes;

/** Weighted BP and normalised min-sum on LLRs, one run per lane. */
final class LlrLanes extends LaneScheduler {
    private static final int LIMIT_BITS = Float.floatToRawIntBits(Exact.LLR_LIMIT);

    private final boolean minSum;
    private final float scale;
    private final BpWeights weights;
    private final float[] edgeWeight;
    private final float[] outputWeight;
    private final int[] slotColumn;
    private final LaneRows rows;
    private final long messageEnd;

    LlrLanes(Group group, BpSettings settings) {
        super(group, settings, false);
        minSum = settings.rule() == BpSettings.Rule.MIN_SUM;
        scale = settings.scale();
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
        if (minSum) {
            int start = 0;
            for (int end : graph.rowEnd()) {
                minima(message + (long) start * BYTES, message + (long) end * BYTES);
                start = end;
            }
        } else {
            toTanh();
            rows.update(LaneRows.Incoming.TANH, keep);
            toLlrs();
        }
        updateColumns();
    }

    private void admit(int fresh) {
        markFresh(fresh);
        VectorMask<Float> lanes = VectorMask.fromLong(FLOATS, fresh);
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

    /** Magnitudes of floats order as their bits do, so the minima are taken on integers. */
    private void minima(long start, long end) {
        IntVector least = IntVector.broadcast(INTS, LIMIT_BITS);
        IntVector second = least;
        IntVector signs = IntVector.zero(INTS);
        for (long at = start; at < end; at += BYTES) {
            IntVector bits = IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER);
            IntVector magnitude = bits.and(Integer.MAX_VALUE);
            second = second.min(least.max(magnitude));
            least = least.min(magnitude);
            signs = signs.lanewise(VectorOperators.XOR, bits);
        }
        IntVector forOthers = least.reinterpretAsFloats().mul(scale).reinterpretAsInts();
        IntVector forLeast = second.reinterpretAsFloats().mul(scale).reinterpretAsInts();
        for (long at = start; at < end; at += BYTES) {
            IntVector bits = IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER);
            IntVector sign = bits.lanewise(VectorOperators.XOR, signs).and(Integer.MIN_VALUE);
            forOthers
                    .blend(forLeast, bits.and(Integer.MAX_VALUE).eq(least))
                    .or(sign)
                    .intoMemorySegment(MEMORY, at, ORDER);
        }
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
