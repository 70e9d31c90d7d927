package org.perm2vec.internal.backend.cpu;

import java.util.List;
import java.util.function.Function;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.Dense;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Mixing;
import org.perm2vec.internal.model.Part;
import org.perm2vec.internal.model.RankNetwork;

/** Scores with any {@link RankNetwork} in plain loops, one permuted word at a time. */
final class ScalarScorer extends CpuScorer {
    /** Applies one layer. It is {@link Dense#apply} or a faster twin. */
    interface Layer {
        void apply(float[] x, int from, float[] y);
    }

    private final int n;
    /** The layers, in the order of {@link RankNetwork#allLayers}. */
    private final List<Layer> layers;

    private final RankNetwork network;
    private final Inputs inputs;
    private final float[][] sources;
    private final float[][] activations;

    ScalarScorer(Code code, RankNetwork network) {
        this(code, network, dense -> dense::apply);
    }

    ScalarScorer(Code code, RankNetwork network, Function<Dense, Layer> compile) {
        layers = network.allLayers().stream().map(compile).toList();
        this.network = network;
        n = code.motherLength();
        inputs = new Inputs(network.graph(), code.permutations(), network.mixing() == null);
        int widest = Math.max(network.widest(), Inputs.count(network.graph()));
        sources = new float[3][widest];
        activations = new float[2][widest];
    }

    @Override
    void scoreRows(float[] llr, Trials trials, int first, int rows, float[] out) {
        for (int row = 0; row < rows; row++) {
            for (int j = 0; j < trials.each(); j++) {
                out[row * trials.each() + j] =
                        pass(llr, trials.words()[first + row], trials.permutation(first + row, j));
            }
        }
    }

    private float pass(float[] llr, int word, int permutation) {
        float[] x = activations[0];
        inputs.fill(llr, word * n, permutation, x, 0);
        Mixing mixing = network.mixing();
        if (mixing != null) {
            int width = mixing.width();
            System.arraycopy(mixing.embeddings(), permutation * width, sources[0], 0, width);
            layers.get(0).apply(x, 0, sources[1]);
            layers.get(1).apply(x, n, sources[2]);
            for (int j = 0; j < mixing.parts().size(); j++) {
                mix(mixing.parts().get(j), width, x, j * width);
            }
        }
        int first = layers.size() - network.layers().size();
        for (int l = 0; l < network.layers().size(); l++) {
            int outputs = network.layers().get(l).outputs();
            float[] y = activations[(l + 1) % 2];
            layers.get(first + l).apply(x, 0, y);
            if (l == 0 && mixing != null) {
                add(mixing.offsets(), permutation * outputs, y, outputs);
            }
            if (l + 1 < network.layers().size()) {
                activate(y, outputs);
            }
            x = y;
        }
        return x[0];
    }

    private void mix(Part part, int width, float[] x, int at) {
        float[] left = sources[part.left()];
        float[] right = sources[part.right()];
        for (int i = 0; i < width; i++) {
            x[at + i] = part.apply(left[i], right[i]);
        }
    }

    private static void add(float[] offsets, int from, float[] y, int outputs) {
        for (int o = 0; o < outputs; o++) {
            y[o] += offsets[from + o];
        }
    }

    /** The leaky ReLU without a branch, which would be mispredicted half of the time. */
    private void activate(float[] y, int outputs) {
        float slope = network.slope();
        for (int o = 0; o < outputs; o++) {
            y[o] = Math.max(y[o], 0) + slope * Math.min(y[o], 0);
        }
    }
}
