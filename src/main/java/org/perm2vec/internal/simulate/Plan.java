package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.decode.Identity;
import org.perm2vec.internal.decode.Recipe;

/**
 * All that determines a simulation's counts.
 *
 * @param errors a point ends at this many word errors; a stratified one, when its FER interval is as narrow as that many
 *     would make a plain one's
 */
public record Plan(Recipe recipe, List<Double> ebn0, long seed, Sampling sampling, long errors, long maxWords) {
    public Plan {
        BadInputException.require(errors >= 1, "--errors must be at least 1");
        BadInputException.require(maxWords >= 1, "--max-words must be at least 1");
        ebn0.forEach(db -> Awgn.of(recipe.code(), db, seed));
    }

    public ObjectNode identity() {
        ObjectNode node = Identity.of(recipe)
                .put("seed", seed)
                .put("sampling", Names.of(sampling))
                .put("errors", errors)
                .put("max_words", maxWords);
        ebn0.forEach(node.putArray("ebn0_db")::add);
        return node;
    }
}
