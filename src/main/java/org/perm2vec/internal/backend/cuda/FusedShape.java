package org.perm2vec.internal.backend.cuda;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.model.Dense;
import org.perm2vec.internal.model.Mixing;
import org.perm2vec.internal.model.RankNetwork;

/**
 * How fused.cu is laid out for one network.
 *
 * @param pairs how many pairs of a word and a permutation a block takes at once; they are its <i>tile</i>
 */
record FusedShape(RankNetwork network, int pairs) {
    /** SPAN in tile.cuh. */
    private static final int SPAN = 8;

    /** The largest tile that fits in shared memory. The larger it is, the more pairs share each load of a weight. */
    static FusedShape of(RankNetwork given) {
        RankNetwork network = given.layers().size() > 1 ? given : withHiddenLayer(given);
        return IntStream.of(64, 32, 16, SPAN)
                .mapToObj(pairs -> new FusedShape(network, pairs))
                .filter(shape -> shape.sharedBytes() <= CudaSizes.SHARED_LIMIT)
                .findFirst()
                .orElseThrow(() -> new UnavailableException("its layers, of up to "
                        + new FusedShape(network, SPAN).widest() + " outputs, do not fit in a GPU's shared memory"));
    }

    /**
     * Adds a hidden layer to a linear network, since the kernel needs one. A slope of 1 and a last layer that copies
     * its input change no bit.
     */
    private static RankNetwork withHiddenLayer(RankNetwork network) {
        Dense copy = new Dense(1, 1, new float[] {1}, new float[] {0});
        return new RankNetwork(
                network.graph(), network.mixing(), List.of(network.layers().getFirst(), copy), 1);
    }

    /** How many threads divide a layer's outputs among them. SHARERS in tile.cuh. */
    private int sharers() {
        return Session.BLOCK * SPAN / pairs;
    }

    private int padded(int outputs) {
        return Math.ceilDiv(outputs, sharers()) * sharers();
    }

    private int widest() {
        return network.allLayers().stream().mapToInt(Dense::outputs).max().orElseThrow();
    }

    /** The most activations that a pair holds at once. HELD in fused.cu. */
    private int held() {
        Mixing mixing = network.mixing();
        return Math.max(padded(widest()), mixing == null ? 0 : 2 * padded(mixing.width()));
    }

    /** The size of struct Tile. */
    private long sharedBytes() {
        boolean compact = network.mixing() == null;
        long row = 4L * pairs + (compact ? 0 : 16);
        long hard = 4L * pairs * (2 * BitVector.blocks(network.graph().n()) + 1);
        return Math.max(held() * row, sharers() * row + hard) + (compact ? 0 : sharers() * row + 4L * pairs);
    }

    List<String> macros() {
        Mixing mixing = network.mixing();
        String hidden = network.layers().stream()
                .skip(1)
                .map(layer -> "" + layer.inputs())
                .collect(Collectors.joining(","));
        return List.of(
                "-DPAIRS=" + pairs,
                "-DHELD=" + held(),
                "-DWIDTH=" + (mixing == null ? 0 : mixing.width()),
                "-DPARTS=" + (mixing == null ? 0 : mixing.parts().size()),
                "-DHIDDEN=" + hidden);
    }

    /**
     * For each layer, a line of biases and then a line for each four inputs. A line has four floats for each output,
     * and is padded with zeros, but for the last layer's. The kernel reads two lines ahead, so spare zeros end the
     * array.
     */
    float[] weights() {
        List<Dense> layers = network.allLayers();
        int[] lengths =
                layers.stream().mapToInt(layer -> 4 * padded(layer.outputs())).toArray();
        lengths[layers.size() - 1] = 4;
        int[] starts = new int[layers.size() + 1];
        for (int l = 0; l < layers.size(); l++) {
            starts[l + 1] = starts[l] + (1 + Math.ceilDiv(layers.get(l).inputs(), 4)) * lengths[l];
        }
        float[] packed = new float[starts[layers.size()] + 8 * padded(widest())];
        for (int l = 0; l < layers.size(); l++) {
            Dense layer = layers.get(l);
            for (int o = 0; o < layer.outputs(); o++) {
                packed[starts[l] + 4 * o] = layer.bias()[o];
                for (int i = 0; i < layer.inputs(); i++) {
                    packed[starts[l] + (1 + i / 4) * lengths[l] + 4 * o + i % 4] =
                            layer.weights()[o * layer.inputs() + i];
                }
            }
        }
        return packed;
    }
}
