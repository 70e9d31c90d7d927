package org.perm2vec.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.BpEnsemble;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.StoredWork;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.request.DecoderRequest;
import org.perm2vec.internal.request.Readings;

/**
 * The options of a decoder, apart from its code and its hardware. Null stands for one that was not given.
 *
 * @param models the user's own, read from {@code weights}
 */
public record DecoderChoice(
        String decoder,
        @Nullable Integer iterations,
        @Nullable Float scale,
        @Nullable String select,
        @Nullable Integer top,
        @Nullable String post,
        List<Path> weights,
        List<Model> models) {
    /** The reading of the code that suits the user's models and this other stored work. */
    public Code code(Readings readings, List<JsonNode> stored, Monitor monitor) {
        return readings.fitting(
                Stream.concat(stored.stream(), models.stream().map(StoredWork::of))
                        .toList(),
                monitor);
    }

    /** {@code stored} is the settings of any work that is to be continued, which keeps the model that it was made with. */
    public DecoderSpec spec(Code code, List<JsonNode> stored, Monitor monitor) {
        DecoderRequest request = new DecoderRequest(code, decoder, iterations, scale, select, top, post, models);
        DecoderSpec spec = Decoders.of(request);
        if (!spec.models().contains(ModelKind.GPS) || request.gave(ModelKind.GPS)) {
            return spec;
        }
        Optional<Model> replaced = stored.stream()
                .map(settings -> settings.path("model_fingerprint").asText())
                .flatMap(fingerprint -> Stream.of(BpSettings.Rule.values())
                        .flatMap(rule -> Models.replaced(code, rule).stream())
                        .filter(model -> model.ranker(code).fingerprint().equals(fingerprint)))
                .findFirst();
        replaced.ifPresent(_ ->
                monitor.note("the stored work goes on with the gps model of release 0.1.0, which it was made with"));
        return replaced.map(model -> Decoders.of(request.with(model))).orElse(spec);
    }

    /** Whether --top 1 is all that asks for a compact model, and there is none. */
    boolean lacksItsDefaultModel(Code code) {
        return select == null
                && Objects.equals(top, 1)
                && !code.permutations().isTrivial()
                && models.stream().allMatch(model -> model.kind() == ModelKind.WBP)
                && Stream.of(BpSettings.Rule.values())
                        .filter(rule -> Stream.of(decoder, post).anyMatch(Names.of(rule)::equalsIgnoreCase))
                        .anyMatch(rule ->
                                Models.bundled(code, ModelKind.COMPACT, rule).isEmpty());
    }

    /** The settings of a job that runs BP on given permutations. */
    public BpSettings bp(Code code) {
        BadInputException.require(
                select == null && top == null && post == null, "labelling takes no --select, --top or --post");
        String every = code.permutations().startsWithIdentity() ? "none" : "all";
        if (Decoders.of(new DecoderRequest(code, decoder, iterations, scale, every, null, null, models))
                instanceof BpEnsemble ensemble) {
            return ensemble.bp();
        }
        throw new BadInputException("--decoder " + decoder + " runs no BP, so it can only simulate or decode");
    }

    public DecoderChoice withSelect(String name) {
        return new DecoderChoice(decoder, iterations, scale, name, top, post, weights, models);
    }

    boolean isDefault() {
        return equals(new DecoderChoice("bp", null, null, null, null, null, List.of(), List.of()));
    }
}
