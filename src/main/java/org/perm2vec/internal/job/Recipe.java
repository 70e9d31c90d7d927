package org.perm2vec.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.hardware.HardwareChoice;
import org.perm2vec.internal.request.CodeRequest;
import org.perm2vec.internal.request.Readings;

/** All that a user has said of a code, a decoder and its hardware. Every job starts from one. Immutable. */
public record Recipe(
        CodeRequest request,
        Readings readings,
        DecoderChoice decoder,
        HardwareChoice hardware,
        long seed,
        LlrScale values) {
    /** The decoder for a job that continues this stored work, if any. */
    public DecoderSpec spec(List<JsonNode> stored, Monitor monitor) {
        Code code = decoder.code(readings, stored, monitor);
        if (decoder.lacksItsDefaultModel(code)) {
            // Release 0.1.0 knew no permutations of some files, and so took --top 1 without a model.
            Optional<Code> earlier =
                    readings.released().get().filter(one -> one.permutations().isTrivial());
            earlier.ifPresent(
                    one -> monitor.note(
                            "no compact model is bundled for " + one.name()
                                    + ", so --top 1 runs BP once on the word as it is; leave --top out to select from its permutations"));
            code = earlier.orElse(code);
        }
        return decoder.spec(code, stored, monitor);
    }

    /** The files that were read, which no output may replace. */
    public List<Path> files() {
        return Stream.concat(request.files().stream(), decoder.weights().stream())
                .toList();
    }

    /** For a job that draws its own words. */
    void requireNoScale() {
        BadInputException.require(
                values.equals(LlrScale.NONE),
                "--llr-sign and --sigma have no effect on words from the channel, and nor has --in-format");
    }

    /** For a job that runs no network. */
    public void requireNoScorer() {
        BadInputException.require(
                hardware.scorer() == HardwareChoice.ScorerName.AUTO, "--scorer has no effect on labelling");
    }
}
