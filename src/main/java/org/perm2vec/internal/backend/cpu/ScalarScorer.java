package org.perm2vec.internal.backend.cpu;

import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.Dense;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Mixing;
import org.perm2vec.internal.model.Part;
import org.perm2vec.internal.model.RankNetwork;

/** A network in plain loops, one permuted word at a time. */
final class ScalarScorer extends CpuScorer {
    private final int n;
    private final RankNetwork network;
    private final Inputs inputs;
    private final float[][] sources;
    private final float[][] activations;

    ScalarScorer(Code code, RankNetwork network) {
        this.network = network;
        n = code.n();
        inputs = new Inputs(code, network.mixing() == null);
        int widest = Math.max(network.widest(), Inputs.count(code));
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
            mixing.soft().apply(x, 0, sources[1]);
            mixing.syndrome().apply(x, n, sources[2]);
            for (int i = 0; i < mixing.parts().size() * width; i++) {
                Part part = mixing.parts().get(i / width);
                x[i] = part.apply(sources[part.left()][i % width], sources[part.right()][i % width]);
            }
        }
        for (int l = 0; l < network.layers().size(); l++) {
            Dense layer = network.layers().get(l);
            float[] y = activations[(l + 1) % 2];
            layer.apply(x, 0, y);
            for (int o = 0; o < layer.outputs(); o++) {
                if (l == 0 && mixing != null) {
                    y[o] += mixing.offsets()[permutation * layer.outputs() + o];
                }
                if (y[o] < 0 && l + 1 < network.layers().size()) {
                    y[o] *= network.slope();
                }
            }
            x = y;
        }
        return x[0];
    }
}
