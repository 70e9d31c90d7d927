package org.perm2vec.internal.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.Tensor;

class EmbeddingSpreadTest {
    @Test
    void theSpreadIsTheDistanceFromTheMeanOverItsLength() {
        // The mean is (3, 4), and each row is 1 away from it.
        Tensor rows = Tensor.matrix(4, 2, new float[] {4, 4, 2, 4, 3, 5, 3, 3});
        Model model = new Model("", Map.of(), Map.of("permutation_embeddings", rows));
        assertThat(EmbeddingSpread.spread(model)).isCloseTo(0.2, within(1e-9));
        assertThat(EmbeddingSpread.flattened(model)
                        .tensor("permutation_embeddings")
                        .data())
                .containsExactly(3, 4, 3, 4, 3, 4, 3, 4);
    }
}
