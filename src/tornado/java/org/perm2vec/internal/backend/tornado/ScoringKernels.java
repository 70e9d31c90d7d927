package org.perm2vec.internal.backend.tornado;

import org.perm2vec.internal.code.AffineGroup;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Mixing;
import org.perm2vec.internal.model.RankNetwork;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * The TornadoVM kernels that compute a {@link RankNetwork}. Activations are [features, PAIRS], so neighbouring
 * work-items touch neighbouring floats; dimension 0 of every grid is the pair. TornadoVM compiles scalar arguments in
 * as constants, so whatever changes from call to call travels in the array {@code call}. A kernel takes its method's
 * name, which must not be one of OpenCL's built-ins, such as mix.
 */
public final class ScoringKernels {
    /** The work-group size; pairs are processed in multiples of it. */
    static final int GROUP = 128;

    static final int TILE_OUTPUTS = 8;
    static final int TILE_INPUTS = GROUP / TILE_OUTPUTS;

    // The entries of `call`.
    static final int ROWS = 0;
    static final int EACH = 1;
    static final int TOP = 2;

    private ScoringKernels() {}

    /** Permutes the LLRs. Dimension 1 is the position. */
    public static void gather(
            KernelContext grid,
            FloatArray llr,
            IntArray words,
            IntArray chosen,
            IntArray permutations,
            FloatArray permuted,
            int n,
            int pairs) {
        int pair = grid.globalIdx;
        int i = grid.globalIdy;
        float value = llr.get(words.get(pair) * n + permutations.get(chosen.get(pair) * n + i));
        permuted.set(i * pairs + pair, value);
    }

    /**
     * {@link #gather} in the affine group of GF(2^degree), whose permutations come from
     * {@link AffineGroup#deviceTable}.
     */
    public static void gatherAffine(
            KernelContext grid,
            FloatArray llr,
            IntArray words,
            IntArray chosen,
            IntArray table,
            FloatArray permuted,
            int degree,
            int pairs) {
        int pair = grid.globalIdx;
        int i = grid.globalIdy;
        int n = 1 << degree;
        int number = chosen.get(pair);
        int line = number / (n - 1);
        int exponent = ((i << (line % degree)) + number - line * (n - 1)) % (n - 1);
        int image = table.get(i == n - 1 ? i : exponent);
        permuted.set(i * pairs + pair, llr.get(words.get(pair) * n + table.get(n + (image ^ (line / degree)))));
    }

    /** Writes each check as +1 if it holds and -1 if not. Dimension 1 is the row. */
    public static void syndrome(
            KernelContext grid, FloatArray permuted, IntArray rowStart, IntArray columns, FloatArray signs, int pairs) {
        int pair = grid.globalIdx;
        int row = grid.globalIdy;
        int end = rowStart.get(row + 1);
        int parity = 0;
        for (int e = rowStart.get(row); e < end; e++) {
            parity ^= permuted.get(columns.get(e) * pairs + pair) < 0 ? 1 : 0;
        }
        signs.set(row * pairs + pair, 1 - 2 * parity);
    }

    /**
     * Writes the network's {@link Inputs}. Dimension 1 is the input; {@code partner} gives a column's owning row, or a
     * row's own column, or -1.
     */
    public static void inputs(
            KernelContext grid,
            FloatArray permuted,
            FloatArray signs,
            IntArray partner,
            FloatArray x,
            int n,
            int compact,
            int pairs) {
        int pair = grid.globalIdx;
        int i = grid.globalIdy;
        int other = partner.get(i);
        int column = i < n ? i : TornadoMath.max(other, 0);
        int row = i < n ? TornadoMath.max(other, 0) : i - n;
        float magnitude = TornadoMath.abs(permuted.get(column * pairs + pair));
        float sign = signs.get(row * pairs + pair);
        float s = 0.5f - 0.5f * sign;
        float value;
        if (compact == 0) {
            value = i < n ? magnitude : s;
        } else if (i < n) {
            float e = TornadoMath.exp(-0.5f * magnitude);
            value = other < 0 ? 2 * e : sign * (1 - e);
        } else {
            value = other < 0 ? sign : Inputs.COST_SCALE * s * magnitude;
        }
        x.set(i * pairs + pair, value);
    }

    /** Writes the paper's feature vector. Dimension 1 is the feature; {@code parts} is {@link Mixing#partTable}. */
    public static void mixParts(
            KernelContext grid,
            FloatArray embeddings,
            FloatArray soft,
            FloatArray syndrome,
            IntArray chosen,
            IntArray parts,
            FloatArray h,
            int width,
            int pairs) {
        int pair = grid.globalIdx;
        int part = 3 * (grid.globalIdy / width);
        int d = grid.globalIdy % width;
        float q = embeddings.get(chosen.get(pair) * width + d);
        float l = soft.get(d * pairs + pair);
        float s = syndrome.get(d * pairs + pair);
        int left = parts.get(part);
        int right = parts.get(part + 1);
        int operation = parts.get(part + 2);
        float a = left == 0 ? q : left == 1 ? l : s;
        float b = right == 0 ? q : right == 1 ? l : s;
        h.set(grid.globalIdy * pairs + pair, operation == 0 ? a : operation == 1 ? a * b : TornadoMath.abs(a - b));
    }

    /**
     * Writes W·x for the rows of x from {@code first} on. A work-item keeps eight outputs of one pair in registers, and
     * its group stages each tile of weights in local memory. Dimension 1 is the block of outputs; weights are [block,
     * input, output], padded with zeros to whole tiles.
     */
    public static void dense(
            KernelContext grid, FloatArray x, FloatArray weights, FloatArray y, int first, int inputs, int pairs) {
        int tiles = (inputs + TILE_INPUTS - 1) / TILE_INPUTS;
        float[] tile = grid.allocateFloatLocalArray(GROUP);
        int pair = grid.globalIdx;
        float y0 = 0;
        float y1 = 0;
        float y2 = 0;
        float y3 = 0;
        float y4 = 0;
        float y5 = 0;
        float y6 = 0;
        float y7 = 0;
        for (int t = 0; t < tiles; t++) {
            tile[grid.localIdx] = weights.get((grid.globalIdy * tiles + t) * GROUP + grid.localIdx);
            grid.localBarrier();
            for (int i = 0; i < TILE_INPUTS; i++) {
                // Padding rereads the last row. Rows past it are never uploaded or written, and 0 times NaN is not 0.
                float value = x.get((first + TornadoMath.min(t * TILE_INPUTS + i, inputs - 1)) * pairs + pair);
                y0 += value * tile[TILE_OUTPUTS * i];
                y1 += value * tile[TILE_OUTPUTS * i + 1];
                y2 += value * tile[TILE_OUTPUTS * i + 2];
                y3 += value * tile[TILE_OUTPUTS * i + 3];
                y4 += value * tile[TILE_OUTPUTS * i + 4];
                y5 += value * tile[TILE_OUTPUTS * i + 5];
                y6 += value * tile[TILE_OUTPUTS * i + 6];
                y7 += value * tile[TILE_OUTPUTS * i + 7];
            }
            grid.localBarrier();
        }
        int at = grid.globalIdy * TILE_OUTPUTS * pairs + pair;
        y.set(at, y0);
        y.set(at + pairs, y1);
        y.set(at + 2 * pairs, y2);
        y.set(at + 3 * pairs, y3);
        y.set(at + 4 * pairs, y4);
        y.set(at + 5 * pairs, y5);
        y.set(at + 6 * pairs, y6);
        y.set(at + 7 * pairs, y7);
    }

    /** Adds the bias, which has a row for each permutation unless {@code step} is 0, and applies the leaky ReLU. */
    public static void activate(
            KernelContext grid,
            FloatArray sums,
            FloatArray bias,
            IntArray chosen,
            FloatArray y,
            int step,
            float slope,
            int pairs) {
        int at = grid.globalIdy * pairs + grid.globalIdx;
        float value = sums.get(at) + bias.get(chosen.get(grid.globalIdx) * step + grid.globalIdy);
        y.set(at, TornadoMath.max(value, 0f) + slope * TornadoMath.min(value, 0f));
    }

    /**
     * Each pair counts the pairs of its row that beat it; that is its rank, so the best write themselves into place.
     */
    public static void top(KernelContext grid, FloatArray scores, IntArray chosen, IntArray call, IntArray best) {
        int pair = grid.globalIdx;
        int each = call.get(EACH);
        int top = call.get(TOP);
        int row = pair / each;
        float mine = scores.get(pair);
        int end = row < call.get(ROWS) ? (row + 1) * each : 0;
        int rank = 0;
        for (int other = row * each; other < end; other++) {
            float theirs = scores.get(other);
            rank += (theirs > mine ? 1 : 0) + ((theirs == mine ? 1 : 0) & (other < pair ? 1 : 0));
        }
        if (end > 0 && rank < top) {
            best.set(row * top + rank, chosen.get(pair));
        }
    }
}
