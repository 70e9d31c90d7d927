package org.perm2vec.internal.train;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.model.Tensor;
import org.perm2vec.internal.simd.Exact;

/**
 * The paper's perm2vec: one self-attention head over w_i = u[p[i]] + v[i], then the mean over positions.
 *
 * <p>Attention logits are bilinear in u and v. So one table over the 2n rows of [u; v] serves every permutation, which then
 * costs n² look-ups and no matrix product. Parameters: u and v [n, inputWidth], then Q, K and V [inputWidth, width].
 */
final class PermutationEmbedding {
    private final int n;
    private final Group permutations;
    private final int inputWidth;
    private final int width;
    private final boolean attends;
    private final float scale;
    private float[] logits = new float[0];

    /** Without {@code attends}, every position gets equal weight. */
    PermutationEmbedding(Code code, int inputWidth, int width, boolean attends) {
        n = code.motherLength();
        permutations = code.permutations();
        this.inputWidth = inputWidth;
        this.width = width;
        this.attends = attends;
        scale = (float) (1 / Math.sqrt(width));
    }

    int parameters() {
        return (2 * n + 3 * width) * inputWidth;
    }

    /** Adds this module's tensors under their stored names. */
    void export(float[] parameters, Map<String, Tensor> tensors) {
        int at = 0;
        for (String name : List.of("embedding.tokens", "embedding.positions")) {
            tensors.put(name, Tensor.matrix(n, inputWidth, Arrays.copyOfRange(parameters, at, at + n * inputWidth)));
            at += n * inputWidth;
        }
        for (String name : List.of("attention.query", "attention.key", "attention.value")) {
            tensors.put(
                    name,
                    Tensor.matrix(inputWidth, width, Arrays.copyOfRange(parameters, at, at + inputWidth * width)));
            at += inputWidth * width;
        }
    }

    /** The embeddings of the chosen permutations, [chosen, width]. */
    float[] forward(float[] parameters, int[] chosen) {
        INDArray rows = Nd.matrix(parameters, 0, 2 * n, inputWidth);
        INDArray queries = rows.mmul(projection(parameters, 0));
        logits = Nd.floats(Nd4j.gemm(queries, rows.mmul(projection(parameters, 1)), false, true));
        float[] shares = new float[chosen.length * 2 * n];
        float[] attention = new float[n];
        for (int g = 0; g < chosen.length; g++) {
            int[] p = permutations.get(chosen[g]);
            for (int i = 0; i < n; i++) {
                attend(p, i, attention);
                addShares(p, attention, shares, g);
            }
        }
        return Nd.floats(Nd.matrix(shares, 0, chosen.length, 2 * n).mmul(rows.mmul(projection(parameters, 2))));
    }

    /** Follows {@link #forward} on the same arguments; writes this module's part of the gradient. */
    void backward(float[] parameters, int[] chosen, float[] embeddingGradient, float[] gradient) {
        INDArray rows = Nd.matrix(parameters, 0, 2 * n, inputWidth);
        INDArray outer = Nd.matrix(embeddingGradient, 0, chosen.length, width);
        float[] shareGradient = Nd.floats(Nd4j.gemm(outer, rows.mmul(projection(parameters, 2)), false, true));
        float[] shares = new float[chosen.length * 2 * n];
        float[] logitGradient = new float[4 * n * n];
        float[] attention = new float[n];
        float[] pull = new float[n];
        for (int g = 0; g < chosen.length; g++) {
            int[] p = permutations.get(chosen[g]);
            for (int j = 0; j < n; j++) {
                pull[j] = (shareGradient[2 * n * g + p[j]] + shareGradient[2 * n * g + n + j]) / n;
            }
            for (int i = 0; i < n; i++) {
                attend(p, i, attention);
                addShares(p, attention, shares, g);
                if (attends) {
                    addLogitGradient(p, i, attention, pull, logitGradient);
                }
            }
        }
        INDArray table = Nd.matrix(logitGradient, 0, 2 * n, 2 * n);
        INDArray[] projected = {
            table.mmul(rows.mmul(projection(parameters, 1))),
            Nd4j.gemm(table, rows.mmul(projection(parameters, 0)), true, false),
            Nd4j.gemm(Nd.matrix(shares, 0, chosen.length, 2 * n), outer, true, false)
        };
        for (int which = 0; which < 3; which++) {
            float[] own = Nd.floats(Nd4j.gemm(rows, projected[which], true, false));
            System.arraycopy(own, 0, gradient, (2 * n + which * width) * inputWidth, own.length);
            float[] back = Nd.floats(Nd4j.gemm(projected[which], projection(parameters, which), false, true));
            for (int i = 0; i < back.length; i++) {
                gradient[i] += back[i];
            }
        }
    }

    private INDArray projection(float[] parameters, int which) {
        return Nd.matrix(parameters, (2 * n + which * width) * inputWidth, inputWidth, width);
    }

    /** The softmax over the keys for the query at position i. */
    private void attend(int[] p, int i, float[] attention) {
        if (!attends) {
            Arrays.fill(attention, 1f / n);
            return;
        }
        int token = 2 * n * p[i];
        int position = 2 * n * (n + i);
        float largest = Float.NEGATIVE_INFINITY;
        for (int j = 0; j < n; j++) {
            attention[j] = scale
                    * (logits[token + p[j]]
                            + logits[token + n + j]
                            + logits[position + p[j]]
                            + logits[position + n + j]);
            largest = attention[j] > largest ? attention[j] : largest;
        }
        float sum = 0;
        for (int j = 0; j < n; j++) {
            attention[j] = Exact.exp(Exact.clamp(attention[j] - largest));
            sum += attention[j];
        }
        for (int j = 0; j < n; j++) {
            attention[j] /= sum;
        }
    }

    /** Adds one query's weights to the share that each row of [u; v] has in the embedding. */
    private void addShares(int[] p, float[] attention, float[] shares, int g) {
        float mean = 1f / n;
        for (int j = 0; j < n; j++) {
            shares[2 * n * g + p[j]] += attention[j] * mean;
            shares[2 * n * g + n + j] += attention[j] * mean;
        }
    }

    private void addLogitGradient(int[] p, int i, float[] attention, float[] pull, float[] table) {
        float mean = 0;
        for (int j = 0; j < n; j++) {
            mean += attention[j] * pull[j];
        }
        int token = 2 * n * p[i];
        int position = 2 * n * (n + i);
        for (int j = 0; j < n; j++) {
            float change = scale * attention[j] * (pull[j] - mean);
            table[token + p[j]] += change;
            table[token + n + j] += change;
            table[position + p[j]] += change;
            table[position + n + j] += change;
        }
    }
}
