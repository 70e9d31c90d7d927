package org.perm2vec.internal.train;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/**
 * All that determines a trained model, apart from the words.
 *
 * @param spec the constituent whose successes a ranker learns; for weighted BP, the plain BP that it starts from
 * @param choices with the defaults of this kind of model filled in
 */
public record TrainSettings(ModelKind kind, DecoderSpec spec, Choices choices) {
    public static TrainSettings of(DecoderSpec spec, Choices given) {
        ModelKind kind = given.get(TrainOptions.MODEL, ModelKind.class);
        Group group = spec.code().permutations();
        kind.requireCanRank(group, TrainOptions.MODEL.with("compact"));
        require(
                kind == ModelKind.WBP || group.count() > 1,
                spec.code().name() + " has no known automorphisms, so there is nothing to rank; give generators with "
                        + Options.AUTOMORPHISMS);
        int listed = kind == ModelKind.COMPACT
                ? group.listLength(given.find(Options.SWEEP).orElse(null))
                : 0;
        require(
                listed == 0 || listed >= Sampler.LIST,
                Options.SWEEP + " must be between " + Sampler.LIST + " and " + group.mostCandidates() + " for "
                        + spec.code().name());
        Choices usual = switch (kind) {
            case GPS ->
                schedule(500_000_000, 0, 5000, 1e-3)
                        .with(
                                TrainOptions.FINAL_RATE,
                                given.find(TrainOptions.LEARNING_RATE).orElse(1e-3))
                        .with(TrainOptions.HIDDEN, GpsShape.of(given).hidden());
            // Fewer samples are enough for a preselection's lists, which cost far more to draw.
            case COMPACT ->
                schedule(listed > 0 ? 2_000_000 : 5_000_000, listed > 0 ? 10_000_000 : 25_000_000, 2048, 4e-3)
                        .with(TrainOptions.HIDDEN, List.of(128, 64))
                        .with(TrainOptions.SHORTLIST, Math.clamp(group.count() / 4, 32, 96))
                        .with(Options.SWEEP, listed > 0 ? listed : null);
            case WBP -> schedule(400_000, 0, 120, 1e-2);
        };
        Choices choices = usual.plus(given.only(Options.join(TrainOptions.forKind(kind), List.of(Options.SEED))));
        require(
                choices.get(TrainOptions.SAMPLES) > 0 || choices.get(TrainOptions.LISTWISE) > 0,
                TrainOptions.SAMPLES + " or " + TrainOptions.LISTWISE + " must be above 0");
        return new TrainSettings(kind, spec, choices);
    }

    private static Choices schedule(long samples, long listwise, int batch, double rate) {
        Choices budget = Choices.NONE.with(TrainOptions.SAMPLES, samples).with(TrainOptions.LISTWISE, listwise);
        return budget.with(TrainOptions.BATCH, batch)
                .with(TrainOptions.LEARNING_RATE, rate)
                .with(TrainOptions.FINAL_RATE, 0.0);
    }

    <T> T get(Option<T> option) {
        return choices.get(option);
    }

    Code code() {
        return spec.code();
    }

    /** The graph that the model is for. */
    ParityCheck graph() {
        return code().h();
    }

    /** The iterations that weighted BP is trained for. */
    int iterations() {
        return spec.settings().path(Options.ITERATIONS.key()).asInt();
    }

    /** The settings as a model's metadata. */
    public Map<String, String> metadata() {
        ObjectNode node = Settings.store(
                spec.settings(),
                choices,
                TrainOptions.forKind(kind).stream()
                        .filter(option -> option.role().defines())
                        .toList());
        node.put("seed", get(Options.SEED));
        node.put("learning_rate", get(TrainOptions.LEARNING_RATE) + " to " + get(TrainOptions.FINAL_RATE));
        choices.find(TrainOptions.HIDDEN).ifPresent(widths -> node.put("hidden", listed(widths.stream())));
        if (kind == ModelKind.WBP) {
            node.put(Options.DECODER.key(), "wbp").remove("permutations_fingerprint");
        }
        if (kind == ModelKind.GPS) {
            GpsShape shape = GpsShape.of(choices);
            node.put("parts", listed(shape.ablation().parts().stream().map(Names::of)));
            node.put("embedding", shape.inputWidth() + "," + shape.width());
            node.put("node2vec", listed(TrainOptions.FOR_WALKS.stream().map(this::get)));
        }
        return Settings.ofModel(kind, code(), node);
    }

    private static String listed(Stream<?> values) {
        return values.map(String::valueOf).collect(Collectors.joining(","));
    }
}
