package org.perm2vec.internal.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Digests;

/**
 * A trained model that ranks permutations.
 *
 * @param screen a cheap network that scores all permutations, after which {@code network} sees only the best
 *     {@code shortlist}; null if {@code network} scores them all
 * @param listed in the affine group, how many permutations the preselection hands to the screen; else 0
 */
public record RankingModel(RankNetwork network, @Nullable RankNetwork screen, int shortlist, int listed)
        implements Serializable {
    /** The screen, if there is one, and then the network. */
    public Stream<RankNetwork> networks() {
        return screen == null ? Stream.of(network) : Stream.of(screen, network);
    }

    /** A digest of all that decides the ranking. */
    public String fingerprint() {
        List<float[]> arrays = new ArrayList<>(List.of(new float[] {shortlist, network.slope()}));
        if (listed > 0) {
            arrays.add(new float[] {listed});
        }
        for (RankNetwork part : networks().toList()) {
            part.allLayers().forEach(layer -> arrays.addAll(List.of(layer.weights(), layer.bias())));
            Mixing mixing = part.mixing();
            if (mixing != null) {
                arrays.add(mixing.embeddings());
            }
        }
        return Digests.ofFloats(arrays);
    }
}
