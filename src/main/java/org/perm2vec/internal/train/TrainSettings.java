package org.perm2vec.internal.train;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.model.ModelKind;

/**
 * All that determines a trained model, apart from the words.
 *
 * @param samples the budget of labelled samples, or of words for weighted BP
 * @param listwiseSamples the budget of the listwise stage that follows
 * @param minutes the time budget; infinite for none. A stage ends with its share of either budget.
 * @param finalRate each stage's learning rate falls to this along a cosine
 * @param hidden the widths of the hidden layers
 */
public record TrainSettings(
        ModelKind kind,
        Code code,
        BpSettings bp,
        long seed,
        long samples,
        long listwiseSamples,
        double minutes,
        int batch,
        double rate,
        double finalRate,
        double slope,
        List<Integer> hidden,
        int shortlist,
        GpsShape shape) {
    private static final int MAX_BATCH = 1 << 17;
    private static final int MAX_HIDDEN = 4096;

    public TrainSettings {
        BadInputException.require(samples > 0 || listwiseSamples > 0, "--samples or --listwise must be above 0");
        BadInputException.require(minutes > 0, "--minutes must be above 0");
        BadInputException.require(batch >= 2 && batch <= MAX_BATCH, "--batch must be between 2 and " + MAX_BATCH);
        BadInputException.require(
                rate > 0 && rate <= 1 && finalRate >= 0 && finalRate <= 1, "learning rates must be between 0 and 1");
        BadInputException.require(slope >= 0 && slope <= 1, "--slope must be between 0 and 1");
        BadInputException.require(
                hidden.stream().allMatch(width -> width >= 1 && width <= MAX_HIDDEN),
                "--hidden takes widths from 1 to " + MAX_HIDDEN);
        BadInputException.require(shortlist >= 1, "--shortlist must be at least 1");
        BadInputException.require(
                kind == ModelKind.WBP || code.permutations().count() > 1,
                code.name()
                        + " has no known automorphisms, so there is nothing to rank; give generators with --automorphisms");
    }

    /** The settings as a model's metadata. */
    Map<String, String> metadata() {
        Map<String, String> metadata = new TreeMap<>();
        metadata.put("model", Names.of(kind));
        metadata.put("code", code.name());
        metadata.put("matrix", code.matrix());
        metadata.put("h_fingerprint", code.h().fingerprint());
        metadata.put("decoder", Names.of(bp.rule()));
        metadata.put("iterations", "" + bp.iterations());
        metadata.put("seed", "" + seed);
        metadata.put("batch", "" + batch);
        metadata.put("learning_rate", rate + " to " + finalRate);
        BpWeights weights = bp.weights();
        if (weights != null) {
            metadata.put("wbp_fingerprint", weights.fingerprint());
        }
        if (bp.rule() == BpSettings.Rule.MIN_SUM) {
            metadata.put("min_sum_scale", "" + bp.scale());
        }
        if (kind != ModelKind.WBP) {
            metadata.put("permutations_fingerprint", code.permutations().fingerprint());
            metadata.put("slope", "" + slope);
            metadata.put("hidden", hidden.stream().map(String::valueOf).collect(Collectors.joining(",")));
        }
        if (kind == ModelKind.COMPACT) {
            metadata.put("shortlist", "" + shortlist);
        }
        if (kind == ModelKind.GPS) {
            metadata.put(
                    "parts", shape.ablation().parts().stream().map(Names::of).collect(Collectors.joining(",")));
            metadata.put("ablation", Names.of(shape.ablation()));
            metadata.put("embedding", shape.inputWidth() + "," + shape.width());
            metadata.put("permutations_per_step", "" + shape.permutationsPerStep());
            Node2Vec walks = shape.node2vec();
            metadata.put(
                    "node2vec",
                    walks.walks() + "," + walks.length() + "," + walks.window() + "," + walks.p() + "," + walks.q());
        }
        return metadata;
    }
}
