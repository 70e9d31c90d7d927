package org.perm2vec.internal.train;

import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.simd.Exact;

/**
 * Weighted BP as a recurrent network (Nachmani et al., "RNN Decoding of Linear Block Codes"): the same {@link BpWeights} in
 * every iteration, and an output after each, for the multi-loss. Output t·n + v is the logit that bit v is 1 after iteration
 * t + 1.
 */
final class UnrolledBp implements Differentiable {
    private final ParityCheck h;
    private final int n;
    private final int edges;
    private final int iterations;
    /** For each word and iteration, the edges' tanh and then their check messages. */
    private float[][][] trace = new float[0][][];

    private final float[] total;
    private final float[] prefix;
    private final float[] suffix;

    UnrolledBp(ParityCheck h, int iterations) {
        this.h = h;
        this.iterations = iterations;
        n = h.n();
        edges = h.ones();
        total = new float[n];
        prefix = new float[edges];
        suffix = new float[edges];
    }

    @Override
    public int inputs() {
        return n;
    }

    @Override
    public int outputs() {
        return n * iterations;
    }

    @Override
    public int parameters() {
        return 2 * (n + edges);
    }

    @Override
    public void forward(float[] weights, INDArray input, INDArray output) {
        int batch = input.rows();
        if (trace.length != batch) {
            trace = new float[batch][iterations][2 * edges];
        }
        float[] llr = Nd.floats(input);
        float[] logits = new float[batch * outputs()];
        float[] none = new float[2 * edges];
        for (int w = 0; w < batch; w++) {
            sum(weights, 0, llr, w, none);
            for (int t = 0; t < iterations; t++) {
                float[] before = t == 0 ? none : trace[w][t - 1];
                float[] now = trace[w][t];
                for (int e = 0; e < edges; e++) {
                    float ratio = Exact.exp(Exact.clamp(total[h.column(e)] - weights[n + e] * before[edges + e]));
                    now[e] = (ratio - 1) / (ratio + 1);
                }
                products(now);
                for (int e = 0; e < edges; e++) {
                    float q = prefix[e] * suffix[e];
                    now[edges + e] = Exact.log((1 + q) / (1 - q));
                }
                sum(weights, n + edges, llr, w, now);
                for (int v = 0; v < n; v++) {
                    logits[(t * n + v) * batch + w] = -total[v];
                }
                sum(weights, 0, llr, w, now);
            }
        }
        Nd.write(logits, logits.length, output, 0);
    }

    @Override
    public float[] backward(float[] weights, INDArray input, INDArray epsilon) {
        int batch = input.rows();
        float[] llr = Nd.floats(input);
        float[] outer = Nd.floats(epsilon);
        float[] gradient = new float[parameters()];
        float[] toMessage = new float[edges];
        float[] toEdge = new float[edges];
        int out = n + edges;
        for (int w = 0; w < batch; w++) {
            Arrays.fill(toMessage, 0);
            for (int t = iterations - 1; t >= 0; t--) {
                float[] now = trace[w][t];
                int first = w * outputs() + t * n;
                for (int v = 0; v < n; v++) {
                    gradient[out + v] -= outer[first + v] * llr[w * n + v];
                }
                for (int e = 0; e < edges; e++) {
                    gradient[out + n + e] -= outer[first + h.column(e)] * now[edges + e];
                    toMessage[e] -= outer[first + h.column(e)] * weights[out + n + e];
                }
                throughChecks(now, toMessage, toEdge);
                Arrays.fill(total, 0);
                for (int e = 0; e < edges; e++) {
                    total[h.column(e)] += toEdge[e];
                }
                for (int v = 0; v < n; v++) {
                    gradient[v] += total[v] * llr[w * n + v];
                }
                for (int e = 0; e < edges && t > 0; e++) {
                    float others = total[h.column(e)] - toEdge[e];
                    gradient[n + e] += others * trace[w][t - 1][edges + e];
                    toMessage[e] = others * weights[n + e];
                }
            }
        }
        return gradient;
    }

    /** Each variable's weighted sum, with the channel and edge weights that start at {@code first}. */
    private void sum(float[] weights, int first, float[] llr, int word, float[] step) {
        for (int v = 0; v < n; v++) {
            total[v] = weights[first + v] * llr[word * n + v];
        }
        for (int e = 0; e < edges; e++) {
            total[h.column(e)] += weights[first + n + e] * step[edges + e];
        }
    }

    private void products(float[] tanh) {
        for (int r = 0; r < h.rows(); r++) {
            float before = GroupedGraph.PRODUCT_START;
            float after = 1;
            for (int e = h.rowStart(r), mirror = h.rowStart(r + 1) - 1; e < h.rowStart(r + 1); e++, mirror--) {
                prefix[e] = before;
                before *= tanh[e];
                suffix[mirror] = after;
                after *= tanh[mirror];
            }
        }
    }

    /** From the gradient of the check messages, which it overwrites, to that of the variables' LLRs on the edges. */
    private void throughChecks(float[] tanh, float[] toMessage, float[] toEdge) {
        products(tanh);
        for (int e = 0; e < edges; e++) {
            float q = prefix[e] * suffix[e];
            toMessage[e] *= 2 / ((1 - q) * (1 + q));
        }
        for (int r = 0; r < h.rows(); r++) {
            float carried = 0;
            for (int e = h.rowStart(r); e < h.rowStart(r + 1); e++) {
                toEdge[e] = carried * suffix[e];
                carried = carried * tanh[e] + toMessage[e] * prefix[e];
            }
            carried = 0;
            for (int e = h.rowStart(r + 1) - 1; e >= h.rowStart(r); e--) {
                toEdge[e] = (toEdge[e] + carried * prefix[e]) * 0.5f * (1 - tanh[e]) * (1 + tanh[e]);
                carried = carried * tanh[e] + toMessage[e] * suffix[e];
            }
        }
    }
}
