package org.perm2vec.internal.train;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.perm2vec.internal.backend.AffineSweep;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.model.ModelKind;

/**
 * All that determines a trained model, apart from the words.
 *
 * @param hidden the widths of the hidden layers
 * @param sweep in the affine group, how many permutations the sweep hands to the screen
 */
public record TrainSettings(
        ModelKind kind,
        Code code,
        BpSettings bp,
        long seed,
        Schedule schedule,
        double slope,
        List<Integer> hidden,
        int shortlist,
        int sweep,
        GpsShape shape) {

    private static final int MAX_HIDDEN = 4096;

    public TrainSettings {

        require(slope >= 0 && slope <= 1, "--slope must be between 0 and 1");
        require(
                hidden.stream().allMatch(width -> width >= 1 && width <= MAX_HIDDEN),
                "--hidden takes widths from 1 to " + MAX_HIDDEN);
        require(
                kind != ModelKind.GPS || !code.isAffine(),
                ModelKind.GPS_NEEDS_A_TABLE + "; use --model compact, or --group cyclic");
        if (kind == ModelKind.COMPACT && code.isAffine()) {
            int longest = AffineSweep.longestList(code);
            require(
                    sweep >= Sampler.LIST && sweep <= longest,
                    "--sweep must be between " + Sampler.LIST + " and " + longest + " for " + code.name());
        }
        require(shortlist >= 1, "--shortlist must be at least 1");
        require(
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
        metadata.put("batch", "" + schedule.batch());
        metadata.put("learning_rate", schedule.rate() + " to " + schedule.finalRate());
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
        if (code.isAffine()) {
            metadata.put("group", "affine");
        }
        if (kind == ModelKind.COMPACT && code.isAffine()) {
            metadata.put("sweep", "" + sweep);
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
