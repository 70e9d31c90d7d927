package org.perm2vec.internal.decode;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.Ranker;

/**
 * Picks each model that a decoder needs: the user's if one of that kind was given, else the bundled one.
 *
 * @param given the user's models, at most one of each kind
 */
public record ModelChoice(Code code, List<Model> given) {
    public ModelChoice {
        BadInputException.require(
                given.stream().map(Model::kind).distinct().count() == given.size(),
                "--weights names two models of the same kind");
    }

    public static ModelChoice read(Code code, List<Path> files) throws IOException {
        List<Model> given = new ArrayList<>();
        for (Path file : files) {
            given.add(Models.read(file));
        }
        return new ModelChoice(code, given);
    }

    boolean gave(ModelKind kind) {
        return given.stream().anyMatch(model -> model.kind() == kind);
    }

    public Optional<Model> find(ModelKind kind, BpSettings.Rule decoder) {
        return given.stream()
                .filter(model -> model.kind() == kind)
                .findFirst()
                .or(() -> Models.bundled(code, kind, decoder));
    }

    public Model require(ModelKind kind, BpSettings.Rule decoder) {
        return find(kind, decoder)
                .orElseThrow(() -> new BadInputException("no " + Names.of(kind) + " model is bundled for " + code.name()
                        + " (" + code.matrix() + " matrix)"
                        + (kind == ModelKind.WBP ? "" : " with " + Names.of(decoder))
                        + "; make one with 'perm2vec train --model " + Names.of(kind)
                        + "' and the same code options, and pass it as --weights"));
    }

    public BpSettings bp(BpSettings.Rule rule, int iterations, float scale) {
        return switch (rule) {
            case BP -> BpSettings.sumProduct(iterations);
            case MIN_SUM -> BpSettings.minSum(iterations, scale);
            case WBP ->
                BpSettings.weighted(iterations, require(ModelKind.WBP, rule).bpWeights(code));
        };
    }

    /** The ranker that a selection runs on, or null. */
    public @Nullable Ranker ranker(Selection selection, BpSettings.Rule decoder) {
        return switch (selection) {
            case GPS -> require(ModelKind.GPS, decoder).ranker(code);
            case COMPACT -> require(ModelKind.COMPACT, decoder).ranker(code);
            case ADAPTIVE ->
                gave(ModelKind.COMPACT) || AdaptiveSelector.rankingPays(code, decoder)
                        ? find(ModelKind.COMPACT, decoder)
                                .map(model -> model.ranker(code))
                                .orElse(null)
                        : null;
            case NONE, RANDOM, ALL -> null;
        };
    }

    /** Refuses a given model that the decoder would ignore. */
    public void requireAllUsed(Selection selection, boolean weighted) {
        for (Model model : given) {
            boolean used = switch (model.kind()) {
                case WBP -> weighted;
                case GPS -> selection == Selection.GPS;
                case COMPACT -> selection == Selection.COMPACT || selection == Selection.ADAPTIVE;
            };
            BadInputException.require(
                    used,
                    model.source() + " holds a " + Names.of(model.kind()) + " model, which is used only with "
                            + (model.kind() == ModelKind.WBP ? "--decoder " : "--select ") + Names.of(model.kind()));
        }
    }
}
