package org.perm2vec.internal.train;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Part;
import org.perm2vec.internal.model.Tensor;

/**
 * All of the paper's model before its first dense layer: the embedding q, the projections l and s, and their mixture. An
 * input row holds the {@link Inputs} and then the permutation's number. Parameters: the embedding's, then the two
 * projections [width, n] and [width, rows].
 */
final class GpsFront implements Differentiable {
    /** The stored names of the parameters, in their order. */
    static final List<String> TENSORS = List.of(
            "embedding.tokens",
            "embedding.positions",
            "attention.query",
            "attention.key",
            "attention.value",
            "soft.weight",
            "syndrome.weight");

    private final int n;
    private final int m;
    private final int width;
    private final int group;
    private final List<Part> parts;
    private final PermutationEmbedding embedding;
    /** All embeddings, once they no longer train. */
    private float @Nullable [] frozen;

    // What backward needs from the last forward pass.
    private int[] chosen = new int[0];
    private int[] rowOfSample = new int[0];
    private float[] embeddings = new float[0];
    private final float[][] soft;
    private final float[][] syndrome;

    GpsFront(Code code, ParityCheck graph, GpsShape shape) {
        n = code.motherLength();
        m = graph.rows();
        width = shape.width();
        group = code.permutations().count();
        parts = shape.ablation().parts();
        embedding =
                new PermutationEmbedding(code, shape.inputWidth(), width, shape.ablation() != Ablation.NO_ATTENTION);
        soft = new float[width][0];
        syndrome = new float[width][0];
    }

    @Override
    public int inputs() {
        return n + m + 1;
    }

    @Override
    public int outputs() {
        return parts.size() * width;
    }

    @Override
    public int parameters() {
        return embedding.parameters() + width * (n + m);
    }

    /** First values, with the given position vectors [n, inputWidth]. */
    float[] initial(float[] positions, Random random) {
        float[] parameters = new float[parameters()];
        int inputWidth = positions.length / n;
        for (int i = 0; i < parameters.length; i++) {
            // LLRs run to about 10, so their projection starts small enough for l to be near 1.
            double deviation = i < positions.length
                    ? 0.1
                    : i < embedding.parameters()
                            ? 1 / Math.sqrt(inputWidth)
                            : i < embedding.parameters() + width * n ? 0.1 / Math.sqrt(n) : 1 / Math.sqrt(m);
            parameters[i] = (float) (deviation * random.nextGaussian());
        }
        System.arraycopy(positions, 0, parameters, positions.length, positions.length);
        return parameters;
    }

    /** Stops training the embedding. Lists touch most permutations in every step, and attention over all is too slow. */
    void freeze(float[] parameters) {
        frozen = embedding.forward(parameters, Trials.range(group));
    }

    void export(float[] parameters, Map<String, Tensor> tensors) {
        embedding.export(parameters, tensors);
        float[] all = frozen != null ? frozen : embedding.forward(parameters, Trials.range(group));
        tensors.put("permutation_embeddings", Tensor.matrix(group, width, all));
        int at = embedding.parameters();
        tensors.put("soft.weight", Tensor.matrix(width, n, Arrays.copyOfRange(parameters, at, at + width * n)));
        tensors.put(
                "syndrome.weight",
                Tensor.matrix(width, m, Arrays.copyOfRange(parameters, at + width * n, parameters())));
    }

    @Override
    public void forward(float[] parameters, INDArray input, INDArray output) {
        int batch = input.rows();
        int[] numbers = IntStream.range(0, batch).toArray();
        float[] lastColumn = Nd.floats(input.getColumn(n + m));
        Arrays.setAll(numbers, i -> (int) lastColumn[i]);
        if (frozen != null) {
            embeddings = frozen;
            rowOfSample = numbers;
        } else {
            chosen = Arrays.stream(numbers).distinct().sorted().toArray();
            embeddings = embedding.forward(parameters, chosen);
            rowOfSample = Arrays.stream(numbers)
                    .map(p -> Arrays.binarySearch(chosen, p))
                    .toArray();
        }
        INDArray projected =
                Nd4j.gemm(input, projections(parameters), Nd.columnMajor(batch, 2L * width), false, true, 1, 0);
        float[] q = new float[batch];
        float[] values = new float[batch];
        for (int d = 0; d < width; d++) {
            if (soft[d].length != batch) {
                soft[d] = new float[batch];
                syndrome[d] = new float[batch];
            }
            Nd.read(projected, (long) d * batch, soft[d], batch);
            Nd.read(projected, (long) (width + d) * batch, syndrome[d], batch);
            float[][] sources = sources(d, q);
            for (int j = 0; j < parts.size(); j++) {
                Part part = parts.get(j);
                mix(part.operation(), sources[part.left()], sources[part.right()], values);
                Nd.write(values, batch, output, (long) (j * width + d) * batch);
            }
        }
    }

    @Override
    public float[] backward(float[] parameters, INDArray input, INDArray epsilon) {
        int batch = input.rows();
        INDArray projectedGradient = Nd.columnMajor(batch, 2L * width);
        float[] embeddingGradient = new float[embeddings.length];
        float[] q = new float[batch];
        float[] outer = new float[batch];
        float[][] inner = new float[3][batch];
        for (int d = 0; d < width; d++) {
            float[][] sources = sources(d, q);
            for (float[] sum : inner) {
                Arrays.fill(sum, 0);
            }
            for (int j = 0; j < parts.size(); j++) {
                Part part = parts.get(j);
                Nd.read(epsilon, (long) (j * width + d) * batch, outer, batch);
                unmix(part, sources, outer, inner);
            }
            for (int i = 0; i < batch; i++) {
                embeddingGradient[rowOfSample[i] * width + d] += inner[0][i];
            }
            Nd.write(inner[1], batch, projectedGradient, (long) d * batch);
            Nd.write(inner[2], batch, projectedGradient, (long) (width + d) * batch);
        }
        float[] gradient = new float[parameters()];
        if (frozen == null) {
            embedding.backward(parameters, chosen, embeddingGradient, gradient);
        }
        float[] both = Nd.floats(Nd4j.gemm(projectedGradient, input, true, false));
        int at = embedding.parameters();
        for (int d = 0; d < width; d++) {
            System.arraycopy(both, d * inputs(), gradient, at + d * n, n);
            System.arraycopy(both, (width + d) * inputs() + n, gradient, at + width * n + d * m, m);
        }
        return gradient;
    }

    /** Both projections as one block matrix over a whole input row, which spares copying its columns apart. */
    private INDArray projections(float[] parameters) {
        float[] both = new float[2 * width * inputs()];
        int at = embedding.parameters();
        for (int d = 0; d < width; d++) {
            System.arraycopy(parameters, at + d * n, both, d * inputs(), n);
            System.arraycopy(parameters, at + width * n + d * m, both, (width + d) * inputs() + n, m);
        }
        return Nd.matrix(both, 0, 2 * width, inputs());
    }

    /** Coordinate d of q, l and s for the whole batch. */
    private float[][] sources(int d, float[] q) {
        for (int i = 0; i < q.length; i++) {
            q[i] = embeddings[rowOfSample[i] * width + d];
        }
        return new float[][] {q, soft[d], syndrome[d]};
    }

    private static void mix(Part.Operation operation, float[] a, float[] b, float[] out) {
        switch (operation) {
            case COPY -> System.arraycopy(a, 0, out, 0, out.length);
            case PRODUCT -> {
                for (int i = 0; i < out.length; i++) {
                    out[i] = a[i] * b[i];
                }
            }
            case DISTANCE -> {
                for (int i = 0; i < out.length; i++) {
                    out[i] = Math.abs(a[i] - b[i]);
                }
            }
        }
    }

    private static void unmix(Part part, float[][] sources, float[] outer, float[][] inner) {
        float[] a = sources[part.left()];
        float[] b = sources[part.right()];
        float[] da = inner[part.left()];
        float[] db = inner[part.right()];
        switch (part.operation()) {
            case COPY -> {
                for (int i = 0; i < outer.length; i++) {
                    da[i] += outer[i];
                }
            }
            case PRODUCT -> {
                for (int i = 0; i < outer.length; i++) {
                    da[i] += outer[i] * b[i];
                    db[i] += outer[i] * a[i];
                }
            }
            case DISTANCE -> {
                for (int i = 0; i < outer.length; i++) {
                    float difference = a[i] - b[i];
                    // The sign of the difference, in a form that vectorises.
                    float change = outer[i] * (difference / (Math.abs(difference) + Float.MIN_NORMAL));
                    da[i] += change;
                    db[i] -= change;
                }
            }
        }
    }
}
