package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOAT;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.lang.ref.Reference;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.perm2vec.internal.model.Dense;
import org.perm2vec.internal.simd.Lanes;
import org.perm2vec.internal.simd.Scratch;

/**
 * Applies one dense layer of a network to one sample, with its outputs in the lanes. Each output is summed in the order
 * of {@link DenseTile}, so a score does not depend on how many others were asked for.
 */
final class VectorDense implements ScalarScorer.Layer {
    /** Five sums in registers hide the latency of the multiplier, and divide the paper's widths. */
    private static final int BLOCK = 5 * Lanes.COUNT;

    private final int inputs;
    private final int outputs;
    private final float[] bias;
    private final float[] sums;
    /** The weights in the order of use: block, input, output. */
    private final Scratch scratch;

    VectorDense(Dense layer) {
        inputs = layer.inputs();
        outputs = layer.outputs();
        int padded = Math.ceilDiv(outputs, BLOCK) * BLOCK;
        bias = Arrays.copyOf(layer.bias(), padded);
        sums = new float[padded];
        scratch = new Scratch(4L * inputs * padded);
        for (int o = 0; o < outputs; o++) {
            long at = scratch.address() + 4L * ((long) (o - o % BLOCK) * inputs + o % BLOCK);
            for (int i = 0; i < inputs; i++, at += 4L * BLOCK) {
                MEMORY.set(FLOAT, at, layer.weights()[o * inputs + i]);
            }
        }
    }

    @Override
    public void apply(float[] x, int from, float[] y) {
        try {
            for (int o = 0; o < sums.length; o += BLOCK) {
                block(x, from, o);
            }
        } finally {
            Reference.reachabilityFence(scratch);
        }
        System.arraycopy(sums, 0, y, 0, outputs);
    }

    private void block(float[] x, int from, int o) {
        FloatVector s0 = FloatVector.fromArray(FLOATS, bias, o);
        FloatVector s1 = FloatVector.fromArray(FLOATS, bias, o + Lanes.COUNT);
        FloatVector s2 = FloatVector.fromArray(FLOATS, bias, o + 2 * Lanes.COUNT);
        FloatVector s3 = FloatVector.fromArray(FLOATS, bias, o + 3 * Lanes.COUNT);
        FloatVector s4 = FloatVector.fromArray(FLOATS, bias, o + 4 * Lanes.COUNT);
        long at = scratch.address() + 4L * o * inputs;
        for (int i = from; i < from + inputs; i++, at += 4L * BLOCK) {
            FloatVector input = FloatVector.broadcast(FLOATS, x[i]);
            s0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER).fma(input, s0);
            s1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, at + BYTES, ORDER)
                    .fma(input, s1);
            s2 = FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 2L * BYTES, ORDER)
                    .fma(input, s2);
            s3 = FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 3L * BYTES, ORDER)
                    .fma(input, s3);
            s4 = FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 4L * BYTES, ORDER)
                    .fma(input, s4);
        }
        s0.intoArray(sums, o);
        s1.intoArray(sums, o + Lanes.COUNT);
        s2.intoArray(sums, o + 2 * Lanes.COUNT);
        s3.intoArray(sums, o + 3 * Lanes.COUNT);
        s4.intoArray(sums, o + 4 * Lanes.COUNT);
    }
}
