package org.perm2vec.internal.decode;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.model.Ranker;

/** The settings that stored work must share to be continued, as JSON. Matrices and models enter by fingerprint. */
public final class Identity {
    private Identity() {}

    public static ObjectNode of(Code code, @Nullable BpSettings bp) {
        ObjectNode node = Json.object()
                .put("n", code.n())
                .put("k", code.k())
                .put("h_fingerprint", code.h().fingerprint())
                .put("permutations", code.permutations().count())
                .put("permutations_fingerprint", code.permutations().fingerprint());
        if (bp != null) {
            node.put("decoder", Names.of(bp.rule())).put("iterations", bp.iterations());
            BpWeights weights = bp.weights();
            if (weights != null) {
                node.put("wbp_fingerprint", weights.fingerprint());
            }
            if (bp.rule() == BpSettings.Rule.MIN_SUM) {
                node.put("min_sum_scale", Double.parseDouble(Float.toString(bp.scale())));
            }
        }
        return node;
    }

    public static ObjectNode of(Recipe recipe) {
        ObjectNode node = of(recipe.code(), recipe.bp())
                .put("select", Names.of(recipe.selection()))
                .put("top", recipe.top());
        if (!recipe.finisher().equals(Finisher.Choice.NONE)) {
            node.put(recipe.bp() == null ? "decoder" : "post", recipe.finisher().toString());
        }
        Ranker ranker = recipe.ranker();
        if (ranker != null) {
            node.put("model_fingerprint", ranker.fingerprint());
        }
        return node;
    }
}
