package org.perm2vec.internal.job;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.AffineSweep;
import org.perm2vec.internal.base.ArrayTask;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.dataset.DatasetPlan;
import org.perm2vec.internal.dataset.DatasetWriter;
import org.perm2vec.internal.dataset.Manifest;

/**
 * The options of a dataset, apart from its size and its folder. Immutable.
 *
 * @param listed as --sweep, or null
 */
public record DatasetJob(
        Recipe recipe,
        SnrSweep ebn0,
        String codewords,
        String labels,
        boolean dropClean,
        @Nullable Integer listed,
        long shardSize) {
    public DatasetJob {
        recipe.requireNoScale();
        recipe.requireNoScorer();
        require(
                List.of("random", "zero").contains(codewords),
                "unknown --codewords '" + codewords + "'; choose from random, zero");
        require(
                List.of("permutations", "ml").contains(labels),
                "unknown --labels '" + labels + "'; choose from permutations, ml");
        require(shardSize <= Integer.MAX_VALUE, "--shard-size must be at most " + Integer.MAX_VALUE);
        require(
                !labels.equals("ml")
                        || (recipe.decoder().isDefault()
                                && listed == null
                                && !recipe.request().choosesPermutations()),
                "the options of BP and of its permutations have no effect with --labels ml");
    }

    /** {@code stored} is the settings of a dataset that is to be continued, if any. */
    public DatasetPlan plan(long words, List<JsonNode> stored, Monitor monitor) {
        Code code = recipe.decoder().code(recipe.readings(), stored, monitor);
        boolean decisions = labels.equals("ml");
        return new DatasetPlan(
                code,
                decisions ? null : recipe.decoder().bp(code),
                ebn0,
                words,
                (int) Math.max(0, shardSize),
                recipe.seed(),
                codewords.equals("zero"),
                dropClean,
                decisions ? 0 : AffineSweep.listed(code, listed));
    }

    /** What a run did, and the labels that it made. */
    public record Outcome(DatasetWriter.Written summary, long labels) {}

    public Outcome write(Path folder, long words, ArrayTask task, Cluster cluster, Monitor monitor) throws IOException {
        DatasetPlan plan = plan(words, Manifest.settingsIn(folder), monitor);
        DatasetWriter.Written summary =
                new DatasetWriter(plan, folder, monitor).write(task, cluster.shards(recipe.hardware(), monitor));
        return new Outcome(summary, summary.words() * plan.labelsPerWord());
    }
}
