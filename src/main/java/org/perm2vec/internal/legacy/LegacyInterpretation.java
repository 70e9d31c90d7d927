package org.perm2vec.internal.legacy;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Convention;
import org.perm2vec.internal.code.Matrices;
import org.perm2vec.internal.code.Polar;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.request.CodeRequest;

/**
 * Reads a configuration as release 0.1.0 did, where its work or its commands need that. That release took a matrix file
 * in its own order of columns, with no group but shifts and doublings or that of Reed-Muller, and it bundled other gps
 * models.
 */
public final class LegacyInterpretation {
    private LegacyInterpretation() {}

    /** For a job whose only stored work is the user's models. */
    public static Configuration of(Configuration given, Monitor monitor) {
        return of(given, List.of(), monitor);
    }

    /**
     * Stored work keeps the matrix, the permutations and the model that it was made with. {@code work} has the settings
     * of each piece.
     */
    public static Configuration of(Configuration given, List<JsonNode> work, Monitor monitor) {
        if (given.own() != null) {
            return given;
        }
        List<JsonNode> stored = Stream.concat(
                        work.stream(), given.models().stream().map(StoredWork::of))
                .toList();
        Code code = given.code();
        if (!fits(code, stored)) {
            Optional<Code> earlier = earlierCode(given).filter(one -> fits(one, stored));
            earlier.ifPresent(one -> monitor.note(
                    "the stored work was made before " + one.name() + " was recognised, and keeps its matrix and its "
                            + one.permutations().count() + " permutations"));
            code = earlier.orElse(code);
        }
        if (lacksItsDefaultModel(given, code)) {
            // That release knew no permutations of some files, and so took --top 1 without a model.
            Optional<Code> earlier =
                    earlierCode(given).filter(one -> one.permutations().isTrivial());
            earlier.ifPresent(one -> monitor.note("no compact model is bundled for " + one.name() + ", so "
                    + Options.TOP.with(1) + " runs BP once on the word as it is; leave " + Options.TOP
                    + " out to select from its permutations"));
            code = earlier.orElse(code);
        }
        return withEarlierModel(given.with(code), work, monitor);
    }

    /** The code that release 0.1.0 made of these choices. It is empty if that release lacked one of the options. */
    private static Optional<Code> earlierCode(Configuration given) {
        Choices choices = given.choices();
        Code code = given.code();
        if (choices.find(Options.CODE).map(Codes::isName).orElse(true)
                || !Convention.of(choices).equals(Convention.DEFAULT)
                || code.isPunctured()
                || code.crc().isPresent()
                || code.structure() instanceof Polar
                || Options.FOR_GROUP.stream().anyMatch(choices::has)) {
            return Optional.empty();
        }
        Code earlier = Codes.inOwnOrder(
                code.name(), code.h().select(code.layout().columns()), new CodeRequest(choices).form());
        return Optional.of(
                choices.is(Options.ENCODING, "generator") ? earlier.withGenerator(Matrices.generator(code)) : earlier);
    }

    private static boolean fits(Code code, List<JsonNode> stored) {
        return stored.stream().allMatch(settings -> {
            JsonNode permutations = settings.path("permutations_fingerprint");
            // A model works on the decoder's columns, whatever the layout. Settings, which count the bits, depend on
            // it.
            boolean layout = !settings.has("n")
                    || settings.has(Settings.LAYOUT) != code.layout().isPlain();
            return layout
                    && settings.path("h_fingerprint").asText().equals(code.h().fingerprint())
                    && (permutations.isMissingNode()
                            || permutations.asText().equals(code.permutations().fingerprint()));
        });
    }

    /** The rules of BP that the choices name. */
    private static Stream<String> rules(Choices choices) {
        return Stream.of("bp", "wbp", "min-sum")
                .filter(rule -> choices.is(Options.DECODER, rule) || choices.is(Options.POST, rule));
    }

    /** Whether --top 1 is all that asks for a compact model, and there is none. */
    private static boolean lacksItsDefaultModel(Configuration given, Code code) {
        Choices choices = given.choices();
        return !choices.has(Options.SELECT)
                && choices.has(Options.TOP)
                && choices.get(Options.TOP) == 1
                && !code.permutations().isTrivial()
                && given.models().stream().allMatch(model -> model.kind() == ModelKind.WBP)
                && rules(choices)
                        .anyMatch(rule ->
                                Models.bundled(code, ModelKind.COMPACT, rule).isEmpty());
    }

    private static Configuration withEarlierModel(Configuration given, List<JsonNode> work, Monitor monitor) {
        if (work.isEmpty()
                || !given.choices().is(Options.SELECT, "gps")
                || given.model(ModelKind.GPS).isPresent()) {
            return given;
        }
        List<String> stored = work.stream()
                .map(settings -> settings.path("model_fingerprint").asText())
                .toList();
        Optional<Model> earlier = rules(given.choices())
                .flatMap(rule -> earlierGps(given.code(), rule).stream())
                .filter(model -> stored.contains(model.ranker(given.code()).fingerprint()))
                .findFirst();
        earlier.ifPresent(_ ->
                monitor.note("the stored work goes on with the gps model of release 0.1.0, which it was made with"));
        return earlier.map(given::with).orElse(given);
    }

    /** The gps model that release 0.1.0 bundled, if a better one has replaced it. */
    public static Optional<Model> earlierGps(Code code, String decoder) {
        return Models.bundledIn("0.1.0/", code, ModelKind.GPS, decoder);
    }
}
