package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecoderChoice;
import org.perm2vec.internal.decode.ModelChoice;
import org.perm2vec.internal.decode.Selection;
import org.perm2vec.internal.model.BpSettings;
import picocli.CommandLine.Option;

/** The options that describe one decoder run. */
final class BpOptions {
    @Option(
            names = "--decoder",
            order = 10,
            paramLabel = "NAME",
            description = "bp (default), wbp, min-sum; to simulate or decode also osd:T and algebraic.")
    String decoder = "bp";

    @Option(names = "--iterations", order = 11, paramLabel = "I", description = "BP iterations (default 5).")
    @Nullable
    Integer iterations;

    @Option(
            names = "--min-sum-scale",
            order = 12,
            paramLabel = "X",
            description = "The factor of normalised min-sum (default 0.75).")
    @Nullable
    Float scale;

    @Option(
            names = "--weights",
            order = 13,
            paramLabel = "FILE",
            description =
                    "A trained model, in place of the bundled one. Repeat it to give both a ranker and WBP weights.")
    List<Path> weights = new ArrayList<>();

    /** The settings of a command that runs BP and no ranker. */
    BpSettings settings(Code code) throws IOException {
        ModelChoice models = ModelChoice.read(code, weights);
        BpSettings settings = new DecoderChoice(decoder, iterations, scale, null, null, null).bp(models);
        models.requireAllUsed(Selection.NONE, settings.weights() != null);
        return settings;
    }

    /** Takes from a dataset's settings whatever the user left out. */
    void defaultTo(JsonNode settings, boolean decoderGiven) {
        decoder = decoderGiven ? decoder : settings.path("decoder").asText();
        iterations =
                iterations != null ? iterations : settings.path("iterations").asInt();
        if (scale == null && settings.has("min_sum_scale")) {
            scale = settings.path("min_sum_scale").floatValue();
        }
    }
}
