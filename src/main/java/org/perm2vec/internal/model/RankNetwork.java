package org.perm2vec.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.code.ParityCheck;

/**
 * A network that scores a permuted word; higher means that BP is likelier to succeed. Its input is described by
 * {@link Inputs}. Every layer but the last, which has one output, is followed by a leaky ReLU.
 *
 * @param graph the checks whose syndrome it sees
 * @param mixing the paper's front end; null for compact inputs, which feed the first layer directly
 */
public record RankNetwork(ParityCheck graph, @Nullable Mixing mixing, List<Dense> layers, float slope)
        implements Serializable {
    /** The multiply-adds of one pass. */
    public long multiplyAdds() {
        return allLayers().stream()
                .mapToLong(layer -> (long) layer.inputs() * layer.outputs())
                .sum();
    }

    /** The two projections, if any, then the layers. */
    public List<Dense> allLayers() {
        return mixing == null
                ? layers
                : Stream.concat(Stream.of(mixing.soft(), mixing.syndrome()), layers.stream())
                        .toList();
    }

    /** The most values that enter or leave a layer. */
    public int widest() {
        return allLayers().stream()
                .mapToInt(layer -> Math.max(layer.inputs(), layer.outputs()))
                .max()
                .orElse(1);
    }
}
