package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.io.Settings;

/**
 * All that determines a simulation's counts.
 *
 * @param errors a point ends at this many word errors; a stratified one, when its FER interval is as narrow as that many
 *     would make a plain one's
 */
public record Plan(DecoderSpec spec, SnrSweep sweep, long seed, Sampling sampling, long errors, long maxWords) {
    public Plan {
        require(errors >= 1, "--errors must be at least 1");
        require(maxWords >= 1, "--max-words must be at least 1");
    }

    public ObjectNode settings() {
        ObjectNode node = spec.settings()
                .put("seed", seed)
                .put("sampling", Names.of(sampling))
                .put("errors", errors)
                .put("max_words", maxWords);
        return Settings.with(node, sweep);
    }
}
