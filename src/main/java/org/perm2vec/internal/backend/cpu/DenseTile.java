package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.perm2vec.internal.model.Dense;
import org.perm2vec.internal.simd.Lanes;

/**
 * Applies one dense layer of a network to a tile of samples. A tile holds one sample per lane, and one row of vectors
 * per feature, so weights are broadcast and layers chain without a transposition.
 */
final class DenseTile {
    /** With 32 registers a tile is four vectors wide; with 16, two. */
    private static final boolean WIDE = Lanes.BITS == 512;

    static final int SAMPLES = (WIDE ? 4 : 2) * Lanes.COUNT;
    /** The bytes of one feature. */
    static final long ROW = 4L * SAMPLES;

    private static final int OUTPUT_BLOCK = 4;
    /** As many input rows as stay in the first-level cache while all weights stream past. */
    private static final int INPUT_BLOCK = 96;

    private final int inputs;
    private final int outputs;
    private final int inputBlock;
    /** The weights in the order of use: input block, output block, input, output. */
    private final float[] packed;

    private final float[] bias;

    DenseTile(Dense layer) {
        inputs = layer.inputs();
        outputs = paddedRows(layer.outputs());
        inputBlock = Math.ceilDiv(inputs, Math.ceilDiv(inputs, INPUT_BLOCK));
        bias = Arrays.copyOf(layer.bias(), outputs);
        packed = new float[inputs * outputs];
        int at = 0;
        for (int first = 0; first < inputs; first += inputBlock) {
            for (int block = 0; block < outputs; block += OUTPUT_BLOCK) {
                for (int i = first; i < Math.min(inputs, first + inputBlock); i++) {
                    for (int o = block; o < block + OUTPUT_BLOCK; o++) {
                        packed[at++] = o < layer.outputs() ? layer.weights()[o * inputs + i] : 0;
                    }
                }
            }
        }
    }

    /** The rows that a layer with this many outputs writes. */
    static int paddedRows(int outputs) {
        return Math.ceilDiv(outputs, OUTPUT_BLOCK) * OUTPUT_BLOCK;
    }

    /** Writes W·x + b. */
    void apply(long x, long y) {
        for (int o = 0; o < outputs; o++) {
            FloatVector value = FloatVector.broadcast(FLOATS, bias[o]);
            for (int at = 0; at < ROW; at += BYTES) {
                value.intoMemorySegment(MEMORY, y + o * ROW + at, ORDER);
            }
        }
        int weights = 0;
        for (int first = 0; first < inputs; first += inputBlock) {
            int length = Math.min(inputBlock, inputs - first) * OUTPUT_BLOCK;
            for (int o = 0; o < outputs; o += OUTPUT_BLOCK, weights += length) {
                accumulate(x + first * ROW, y + o * ROW, weights, weights + length);
            }
        }
    }

    /** Applies the leaky ReLU in place. */
    void activate(long y, float slope) {
        for (long at = y; at < y + outputs * ROW; at += BYTES) {
            FloatVector value = FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER);
            value.blend(value.mul(slope), value.lt(0f)).intoMemorySegment(MEMORY, at, ORDER);
        }
    }

    /** Adds to four outputs across the tile's width, and keeps all their sums in registers. */
    private void accumulate(long x, long y, int from, int to) {
        FloatVector a0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, y, ORDER);
        FloatVector a1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, y + BYTES, ORDER);
        FloatVector a2 = WIDE ? FloatVector.fromMemorySegment(FLOATS, MEMORY, y + 2L * BYTES, ORDER) : a0;
        FloatVector a3 = WIDE ? FloatVector.fromMemorySegment(FLOATS, MEMORY, y + 3L * BYTES, ORDER) : a0;
        FloatVector b0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, y + ROW, ORDER);
        FloatVector b1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, y + ROW + BYTES, ORDER);
        FloatVector b2 = WIDE ? FloatVector.fromMemorySegment(FLOATS, MEMORY, y + ROW + 2L * BYTES, ORDER) : b0;
        FloatVector b3 = WIDE ? FloatVector.fromMemorySegment(FLOATS, MEMORY, y + ROW + 3L * BYTES, ORDER) : b0;
        FloatVector c0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, y + 2 * ROW, ORDER);
        FloatVector c1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, y + 2 * ROW + BYTES, ORDER);
        FloatVector c2 = WIDE ? FloatVector.fromMemorySegment(FLOATS, MEMORY, y + 2 * ROW + 2L * BYTES, ORDER) : c0;
        FloatVector c3 = WIDE ? FloatVector.fromMemorySegment(FLOATS, MEMORY, y + 2 * ROW + 3L * BYTES, ORDER) : c0;
        FloatVector d0 = FloatVector.fromMemorySegment(FLOATS, MEMORY, y + 3 * ROW, ORDER);
        FloatVector d1 = FloatVector.fromMemorySegment(FLOATS, MEMORY, y + 3 * ROW + BYTES, ORDER);
        FloatVector d2 = WIDE ? FloatVector.fromMemorySegment(FLOATS, MEMORY, y + 3 * ROW + 2L * BYTES, ORDER) : d0;
        FloatVector d3 = WIDE ? FloatVector.fromMemorySegment(FLOATS, MEMORY, y + 3 * ROW + 3L * BYTES, ORDER) : d0;
        long at = x;
        for (int w = from; w < to; w += OUTPUT_BLOCK, at += ROW) {
            FloatVector a = FloatVector.broadcast(FLOATS, packed[w]);
            FloatVector b = FloatVector.broadcast(FLOATS, packed[w + 1]);
            FloatVector c = FloatVector.broadcast(FLOATS, packed[w + 2]);
            FloatVector d = FloatVector.broadcast(FLOATS, packed[w + 3]);
            FloatVector input = FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER);
            a0 = input.fma(a, a0);
            b0 = input.fma(b, b0);
            c0 = input.fma(c, c0);
            d0 = input.fma(d, d0);
            input = FloatVector.fromMemorySegment(FLOATS, MEMORY, at + BYTES, ORDER);
            a1 = input.fma(a, a1);
            b1 = input.fma(b, b1);
            c1 = input.fma(c, c1);
            d1 = input.fma(d, d1);
            if (WIDE) {
                input = FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 2L * BYTES, ORDER);
                a2 = input.fma(a, a2);
                b2 = input.fma(b, b2);
                c2 = input.fma(c, c2);
                d2 = input.fma(d, d2);
                input = FloatVector.fromMemorySegment(FLOATS, MEMORY, at + 3L * BYTES, ORDER);
                a3 = input.fma(a, a3);
                b3 = input.fma(b, b3);
                c3 = input.fma(c, c3);
                d3 = input.fma(d, d3);
            }
        }
        a0.intoMemorySegment(MEMORY, y, ORDER);
        b0.intoMemorySegment(MEMORY, y + ROW, ORDER);
        c0.intoMemorySegment(MEMORY, y + 2 * ROW, ORDER);
        d0.intoMemorySegment(MEMORY, y + 3 * ROW, ORDER);
        a1.intoMemorySegment(MEMORY, y + BYTES, ORDER);
        b1.intoMemorySegment(MEMORY, y + ROW + BYTES, ORDER);
        c1.intoMemorySegment(MEMORY, y + 2 * ROW + BYTES, ORDER);
        d1.intoMemorySegment(MEMORY, y + 3 * ROW + BYTES, ORDER);
        if (WIDE) {
            a2.intoMemorySegment(MEMORY, y + 2L * BYTES, ORDER);
            b2.intoMemorySegment(MEMORY, y + ROW + 2L * BYTES, ORDER);
            c2.intoMemorySegment(MEMORY, y + 2 * ROW + 2L * BYTES, ORDER);
            d2.intoMemorySegment(MEMORY, y + 3 * ROW + 2L * BYTES, ORDER);
            a3.intoMemorySegment(MEMORY, y + 3L * BYTES, ORDER);
            b3.intoMemorySegment(MEMORY, y + ROW + 3L * BYTES, ORDER);
            c3.intoMemorySegment(MEMORY, y + 2 * ROW + 3L * BYTES, ORDER);
            d3.intoMemorySegment(MEMORY, y + 3 * ROW + 3L * BYTES, ORDER);
        }
    }
}
