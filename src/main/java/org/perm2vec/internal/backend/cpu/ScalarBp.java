package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.simd.Exact;

/**
 * Runs belief propagation (BP) in plain loops, one word at a time. The order of operations here is the definition that
 * the vector and CUDA kernels match to the bit.
 *
 * <p>Sum-product needs neither tanh nor log. A variable keeps its total likelihood ratio T, and an edge the product q
 * of the other edges' tanh, which stands for the check message (1 + q)/(1 - q). The edge's own tanh is then (T(1 - q) -
 * (1 + q)) / (T(1 - q) + (1 + q)): one division. Products leave an edge out by prefix and suffix, never by dividing,
 * since a zero LLR would give 0/0. Weights multiply LLRs, so weighted BP and min-sum keep LLRs instead.
 *
 * <p>In the layered schedule, each row at once replaces its old messages in the totals by its new ones. A total must
 * then stay what its channel value and its messages make it, so it is never clamped. Where a ratio would leave its
 * bounds, the edge keeps its old message.
 */
final class ScalarBp implements BpKernel {
    private final Group group;
    private final BpSettings settings;
    private final boolean ratios;
    private final GroupedGraph graph;
    private final Syndromes syndromes;
    private final BpWeights weights;
    private final float[] edgeWeight;
    private final float[] outputWeight;
    private final int n;
    private final float[] channel;
    private final float[] total;
    private final float[] message;
    private final float[] prefix;
    private final float[] product;
    private final BitVector decision;
    private int steps;

    ScalarBp(Group group, BpSettings settings) {
        this.group = group;
        this.settings = settings;
        ratios = settings.rule() == BpSettings.Rule.BP;
        graph = GroupedGraph.of(settings.graph());
        syndromes = new Syndromes(settings.graph());
        weights = settings.weights();
        edgeWeight = graph.bySlot(weights.edge());
        outputWeight = graph.bySlot(weights.outputEdge());
        n = settings.graph().n();
        channel = new float[n];
        total = new float[n + 1];
        total[n] = ratios ? GroupedGraph.MAX_RATIO : Exact.LLR_LIMIT;
        message = new float[graph.slots() + 1];
        prefix = new float[graph.widestRow()];
        product = new float[graph.widestRow()];
        decision = new BitVector(n);
    }

    @Override
    public void prepare(float[] llr, int count, float[] values) {
        for (int i = 0; i < count * n; i++) {
            values[i] = ratios ? Exact.ratio(llr[i]) : Exact.clamp(llr[i]);
        }
    }

    @Override
    public void run(float[] values, Runs runs) {
        for (int run = 0; run < runs.count; run++) {
            for (int v = 0; v < n; v++) {
                channel[v] = values[runs.word[run] * n + group.source(runs.permutation[run], v)] + 0f;
                total[v] = ratios ? channel[v] : channel[v] * weights.channel()[v];
            }
            Arrays.fill(message, 0);
            int iterations = 0;
            do {
                Stopping.checkAt(++steps);
                if (settings.layered()) {
                    iterateInLayers();
                } else {
                    flood();
                }
                if (runs.sums != null) {
                    addPosteriors(runs.sums, (runs.firstSum + run) * n, iterations == 0);
                }
                runs.codeword[run] = syndromes.isCodeword(decision);
            } while (++iterations < settings.iterations() && !(settings.earlyStop() && runs.codeword[run]));
            runs.iterations[run] = iterations;
            for (int v = 0; v < n; v++) {
                if (channel[v] < (ratios ? 1 : 0)) {
                    decision.flip(v);
                }
            }
            new PackedWords(n, runs.flips).word(run).set(decision);
        }
    }

    private void addPosteriors(float[] sums, int at, boolean first) {
        for (int v = 0; v < n; v++) {
            float posterior =
                    ratios ? (float) (Float.floatToRawIntBits(total[v]) - Float.floatToRawIntBits(1f)) : total[v];
            sums[at + v] = (first ? 0 : sums[at + v]) + posterior;
        }
    }

    /** Runs one iteration of the layered schedule. It has no groups, so its slots are the edges of the matrix. */
    private void iterateInLayers() {
        ParityCheck h = settings.graph();
        for (int row = 0; row < h.rows(); row++) {
            if (ratios) {
                multiplyLayer(h, h.rowStart(row), h.rowStart(row + 1));
            } else {
                addLayer(h, h.rowStart(row), h.rowStart(row + 1));
            }
        }
        decision.clear();
        for (int v = 0; v < n; v++) {
            if (total[v] < (ratios ? 1 : 0)) {
                decision.flip(v);
            }
        }
    }

    private void multiplyLayer(ParityCheck h, int start, int end) {
        float running = GroupedGraph.PRODUCT_START;
        for (int e = start; e < end; e++) {
            prefix[e - start] = running;
            product[e - start] = tanh(total[h.column(e)], message[e]);
            running *= product[e - start];
        }
        running = 1f;
        for (int e = end - 1; e >= start; e--) {
            float q = prefix[e - start] * running;
            running *= product[e - start];
            float ratio = total[h.column(e)] * (((1f - message[e]) * (1f + q)) / ((1f + message[e]) * (1f - q)));
            if (ratio >= GroupedGraph.MIN_RATIO && ratio <= GroupedGraph.MAX_RATIO) {
                total[h.column(e)] = ratio;
                message[e] = q;
            }
        }
    }

    private void addLayer(ParityCheck h, int start, int end) {
        for (int e = start; e < end; e++) {
            total[h.column(e)] -= message[e];
            message[e] = Exact.clamp(total[h.column(e)]);
        }
        minima(start, end);
        for (int e = start; e < end; e++) {
            total[h.column(e)] += message[e];
        }
    }

    /** The tanh of an edge: that of a total likelihood ratio without the edge's own message {@code q}. */
    private static float tanh(float ratio, float q) {
        float zero = ratio * (1f - q);
        float one = 1f + q;
        return (zero - one) / (zero + one);
    }

    private void flood() {
        int start = 0;
        for (int end : graph.rowEnd()) {
            for (int slot = start; slot < end; slot++) {
                message[slot] = toCheck(slot);
            }
            if (settings.rule() == BpSettings.Rule.MIN_SUM) {
                minima(start, end);
            } else {
                products(start, end);
                for (int slot = start; slot < end && !ratios; slot++) {
                    message[slot] = Exact.log((1f + message[slot]) / (1f - message[slot]));
                }
            }
            start = end;
        }
        decision.clear();
        for (int v = 0; v < n; v++) {
            int from = v == 0 ? 0 : graph.columnEnd()[v - 1];
            if (ratios ? multiplyRatios(v, from, graph.columnEnd()[v]) : addLlrs(v, from, graph.columnEnd()[v])) {
                decision.flip(v);
            }
        }
    }

    /** What the variable tells the check: a tanh, or for min-sum an LLR. */
    private float toCheck(int slot) {
        float sum = total[graph.slotColumn()[slot]];
        if (ratios) {
            return tanh(sum, message[slot]);
        }
        float llr = Exact.clamp(sum - message[slot] * edgeWeight[slot]);
        if (settings.rule() == BpSettings.Rule.MIN_SUM) {
            return llr;
        }
        float ratio = Exact.exp(llr);
        return (ratio - 1f) / (ratio + 1f);
    }

    /** Replaces each tanh of a row by the product of the others. */
    private void products(int start, int end) {
        float running = GroupedGraph.PRODUCT_START;
        for (int s = start; s < end; s += GroupedGraph.GROUP) {
            float t0 = message[s];
            float t1 = message[s + 1];
            float t2 = message[s + 2];
            float t3 = message[s + 3];
            float low = t0 * t1;
            float high = t2 * t3;
            message[s] = t1 * high;
            message[s + 1] = t0 * high;
            message[s + 2] = t3 * low;
            message[s + 3] = t2 * low;
            prefix[s - start] = running;
            product[s - start] = low * high;
            running *= product[s - start];
        }
        running = 1f;
        for (int s = end - GroupedGraph.GROUP; s >= start; s -= GroupedGraph.GROUP) {
            float outside = prefix[s - start] * running;
            running *= product[s - start];
            for (int j = 0; j < GroupedGraph.GROUP; j++) {
                message[s + j] *= outside;
            }
        }
    }

    /** Replaces each LLR of a row by the scaled least magnitude and the product of the signs of the others. */
    private void minima(int start, int end) {
        float least = Exact.LLR_LIMIT;
        float second = Exact.LLR_LIMIT;
        boolean negative = false;
        for (int slot = start; slot < end; slot++) {
            float magnitude = Math.abs(message[slot]);
            second = Math.min(second, Math.max(least, magnitude));
            least = Math.min(least, magnitude);
            negative ^= message[slot] < 0;
        }
        for (int slot = start; slot < end; slot++) {
            float magnitude = (Math.abs(message[slot]) == least ? second : least) * settings.scale();
            message[slot] = negative != (message[slot] < 0) ? -magnitude : magnitude;
        }
    }

    /** Updates a variable's total, and returns its decision. */
    private boolean multiplyRatios(int v, int from, int to) {
        int[] slots = graph.columnSlots();
        float ratio = channel[v];
        for (int j = from; j < to; j += GroupedGraph.GROUP) {
            float q0 = message[slots[j]];
            float q1 = message[slots[j + 1]];
            float q2 = message[slots[j + 2]];
            float q3 = message[slots[j + 3]];
            float zero = ((1f + q0) * (1f + q1)) * ((1f + q2) * (1f + q3));
            float one = ((1f - q0) * (1f - q1)) * ((1f - q2) * (1f - q3));
            ratio = Math.clamp(ratio * (zero / one), GroupedGraph.MIN_RATIO, GroupedGraph.MAX_RATIO);
        }
        total[v] = ratio;
        return ratio < 1f;
    }

    private boolean addLlrs(int v, int from, int to) {
        float sum = channel[v] * weights.channel()[v];
        float output = channel[v] * weights.outputChannel()[v];
        for (int j = from; j < to; j++) {
            int slot = graph.columnSlots()[j];
            sum = Math.fma(message[slot], edgeWeight[slot], sum);
            output = Math.fma(message[slot], outputWeight[slot], output);
        }
        total[v] = sum;
        return output + 0f < 0;
    }
}
