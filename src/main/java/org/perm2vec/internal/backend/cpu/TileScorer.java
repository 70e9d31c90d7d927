package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOAT;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Mixing;
import org.perm2vec.internal.model.Part;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.simd.Lanes;
import org.perm2vec.internal.simd.Scratch;

/** Scores with any {@link RankNetwork}, on tiles of (word, permutation) pairs. Only the gather is scalar. */
final class TileScorer extends CpuScorer {
    private static final int SAMPLES = DenseTile.SAMPLES;
    private static final long ROW = DenseTile.ROW;

    /** Fewer pairs than this are quicker one at a time than in a tile. */
    private static final int FEW = SAMPLES / 5;

    private final Code code;
    private final ParityCheck h;
    private final int n;
    private final Group.Cursor cursor;
    private final int[] own;
    private final RankNetwork network;
    private final DenseTile[] layers;
    private final Scratch scratch;
    private final long inputs;
    private final long signs;
    /** The addresses of q, l and s: the permutation's embedding, and the mapped magnitudes and syndrome. */
    private final long[] sources = new long[3];

    private final long offsets;
    private final long[] activations = new long[2];
    /** The permutation whose embedding each lane holds. Pairs come permutation by permutation, so it rarely changes. */
    private final int[] embedded = new int[SAMPLES];

    private final int[] target = new int[SAMPLES];

    private @Nullable ScalarScorer single;

    TileScorer(Code code, RankNetwork network) {
        this.code = code;
        this.network = network;
        h = network.graph();
        n = code.motherLength();
        cursor = code.permutations().cursor();
        own = h.ownColumns();
        layers = network.allLayers().stream().map(DenseTile::new).toArray(DenseTile[]::new);
        long area = DenseTile.paddedRows(Math.max(network.widest(), Inputs.count(network.graph()))) * ROW;
        scratch = new Scratch(8 * area);
        inputs = scratch.address();
        signs = inputs + area;
        offsets = inputs + 2 * area;
        Arrays.setAll(sources, i -> inputs + (3 + i) * area);
        Arrays.setAll(activations, i -> inputs + (6 + i) * area);
        Arrays.fill(embedded, -1);
    }

    @Override
    void scoreRows(float[] llr, Trials trials, int first, int rows, float[] out) {
        if ((long) rows * trials.each() < FEW) {
            single = single == null ? new ScalarScorer(code, network, VectorDense::new) : single;
            single.scoreRows(llr, trials, first, rows, out);
            return;
        }
        try {
            int lane = 0;
            for (int j = 0; j < trials.each(); j++) {
                for (int row = 0; row < rows; row++) {
                    gather(lane, llr, trials.words()[first + row] * n, trials.permutation(first + row, j));
                    target[lane++] = row * trials.each() + j;
                    if (lane == SAMPLES) {
                        flush(lane, out);
                        lane = 0;
                    }
                }
            }
            if (lane > 0) {
                flush(lane, out);
            }
        } finally {
            Reference.reachabilityFence(scratch);
        }
    }

    private void gather(int lane, float[] llr, int word, int permutation) {
        long at = signs + 4L * lane;
        char[] permutations = cursor.sources();
        for (int i = cursor.seek(permutation), end = i + n; i < end; i++, at += ROW) {
            MEMORY.set(FLOAT, at, llr[word + permutations[i]]);
        }
        Mixing mixing = network.mixing();
        if (mixing != null && embedded[lane] != permutation) {
            embedded[lane] = permutation;
            copyToLane(mixing.embeddings(), permutation, mixing.width(), sources[0] + 4L * lane);
            copyToLane(
                    mixing.offsets(), permutation, network.layers().getFirst().outputs(), offsets + 4L * lane);
        }
    }

    private static void copyToLane(float[] table, int row, int width, long lane) {
        for (int i = 0; i < width; i++) {
            MEMORY.set(FLOAT, lane + i * ROW, table[row * width + i]);
        }
    }

    private void flush(int count, float[] out) {
        Mixing mixing = network.mixing();
        Lanes.clamp(signs, signs + n * ROW);
        syndromes();
        long x = inputs;
        int first = 0;
        if (mixing == null) {
            compactInputs();
        } else {
            scaledMagnitudes(1f);
            layers[first++].apply(inputs, sources[1]);
            layers[first++].apply(inputs + n * ROW, sources[2]);
            x = activations[(first + 1) % 2];
            long bytes = mixing.width() * ROW;
            for (int j = 0; j < mixing.parts().size(); j++) {
                mix(mixing.parts().get(j), x + j * bytes, bytes);
            }
        }
        for (int l = first; l < layers.length; l++) {
            long y = activations[l % 2];
            layers[l].apply(x, y);
            if (l == first && mixing != null) {
                addOffsets(y, network.layers().getFirst().outputs() * ROW);
            }
            if (l + 1 < layers.length) {
                layers[l].activate(y, network.slope());
            }
            x = y;
        }
        for (int lane = 0; lane < count; lane++) {
            out[target[lane]] = MEMORY.get(FLOAT, x + 4L * lane);
        }
    }

    /** Writes each check, as 0.0 or 1.0, to its input row. */
    private void syndromes() {
        for (int r = 0; r < own.length; r++) {
            for (int lanes = 0; lanes < ROW; lanes += 2 * BYTES) {
                IntVector low = IntVector.zero(INTS);
                IntVector high = low;
                for (int e = h.rowStart(r), end = h.rowStart(r + 1); e < end; e++) {
                    long at = signs + h.column(e) * ROW + lanes;
                    low = low.lanewise(VectorOperators.XOR, IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER));
                    high = high.lanewise(
                            VectorOperators.XOR, IntVector.fromMemorySegment(INTS, MEMORY, at + BYTES, ORDER));
                }
                long at = inputs + (n + r) * ROW + lanes;
                low.lanewise(VectorOperators.ASHR, 31)
                        .and(Float.floatToRawIntBits(1f))
                        .intoMemorySegment(MEMORY, at, ORDER);
                high.lanewise(VectorOperators.ASHR, 31)
                        .and(Float.floatToRawIntBits(1f))
                        .intoMemorySegment(MEMORY, at + BYTES, ORDER);
            }
        }
    }

    private void scaledMagnitudes(float factor) {
        for (long at = 0; at < n * ROW; at += BYTES) {
            FloatVector.fromMemorySegment(FLOATS, MEMORY, signs + at, ORDER)
                    .abs()
                    .mul(factor)
                    .intoMemorySegment(MEMORY, inputs + at, ORDER);
        }
    }

    private void compactInputs() {
        scaledMagnitudes(-0.5f);
        Lanes.exp(inputs, inputs + n * ROW);
        for (long at = inputs; at < inputs + n * ROW; at += BYTES) {
            FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER).mul(2f).intoMemorySegment(MEMORY, at, ORDER);
        }
        for (int r = 0; r < own.length; r++) {
            for (int lanes = 0; lanes < ROW; lanes += BYTES) {
                long row = inputs + (n + r) * ROW + lanes;
                FloatVector s = FloatVector.fromMemorySegment(FLOATS, MEMORY, row, ORDER);
                FloatVector sign = s.fma(-2f, 1f);
                if (own[r] < 0) {
                    sign.intoMemorySegment(MEMORY, row, ORDER);
                } else {
                    long column = own[r] * ROW + lanes;
                    s.mul(Inputs.COST_SCALE)
                            .mul(FloatVector.fromMemorySegment(FLOATS, MEMORY, signs + column, ORDER)
                                    .abs())
                            .intoMemorySegment(MEMORY, row, ORDER);
                    sign.mul(FloatVector.fromMemorySegment(FLOATS, MEMORY, inputs + column, ORDER)
                                    .fma(-0.5f, 1f))
                            .intoMemorySegment(MEMORY, inputs + column, ORDER);
                }
            }
        }
    }

    private void mix(Part part, long out, long bytes) {
        long left = sources[part.left()];
        long right = sources[part.right()];
        switch (part.operation()) {
            case COPY -> MemorySegment.copy(MEMORY, left, MEMORY, out, bytes);
            case PRODUCT -> {
                for (long at = 0; at < bytes; at += BYTES) {
                    FloatVector.fromMemorySegment(FLOATS, MEMORY, left + at, ORDER)
                            .mul(FloatVector.fromMemorySegment(FLOATS, MEMORY, right + at, ORDER))
                            .intoMemorySegment(MEMORY, out + at, ORDER);
                }
            }
            case DISTANCE -> {
                for (long at = 0; at < bytes; at += BYTES) {
                    FloatVector.fromMemorySegment(FLOATS, MEMORY, left + at, ORDER)
                            .sub(FloatVector.fromMemorySegment(FLOATS, MEMORY, right + at, ORDER))
                            .abs()
                            .intoMemorySegment(MEMORY, out + at, ORDER);
                }
            }
        }
    }

    private void addOffsets(long y, long bytes) {
        for (long at = 0; at < bytes; at += BYTES) {
            FloatVector.fromMemorySegment(FLOATS, MEMORY, y + at, ORDER)
                    .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, offsets + at, ORDER))
                    .intoMemorySegment(MEMORY, y + at, ORDER);
        }
    }
}
