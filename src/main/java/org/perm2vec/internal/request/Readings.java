package org.perm2vec.internal.request;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Settings;

/**
 * The code that a request means, and the other ways to read that request.
 *
 * @param released the code that release 0.1.0 made of it, if it could
 * @param messageWarning for whoever uses its messages, if they may not be the ones that are meant
 */
public record Readings(Code code, Supplier<Optional<Code>> released, Optional<String> messageWarning) {
    public Readings(Code code, Supplier<Optional<Code>> released) {
        this(code, released, Optional.empty());
    }

    /**
     * Stored work keeps the matrix and the permutations that it was made with.
     *
     * @param stored the settings or the metadata of each model, checkpoint and dataset that is to be used
     */
    public Code fitting(List<JsonNode> stored, Monitor monitor) {
        if (stored.stream().allMatch(settings -> fits(code, settings))) {
            return code;
        }
        Optional<Code> earlier =
                released.get().filter(one -> stored.stream().allMatch(settings -> fits(one, settings)));
        earlier.ifPresent(one -> monitor.note(
                "the stored work was made before " + code.name() + " was recognised, and keeps its matrix and its "
                        + one.permutations().count() + " permutations"));
        return earlier.orElse(code);
    }

    private static boolean fits(Code code, JsonNode settings) {
        JsonNode permutations = settings.path("permutations_fingerprint");
        // A model works on the decoder's columns, whatever the layout. Settings, which count the bits, depend on that
        // too.
        boolean layout = !settings.has("n")
                || settings.has(Settings.LAYOUT) != code.layout().isPlain();
        return layout
                && settings.path("h_fingerprint").asText().equals(code.h().fingerprint())
                && (permutations.isMissingNode()
                        || permutations.asText().equals(code.permutations().fingerprint()));
    }
}
