package org.perm2vec.internal.job;

import java.io.IOException;
import java.nio.file.Path;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.dataset.DatasetPlan;
import org.perm2vec.internal.dataset.DatasetWriter;
import org.perm2vec.internal.dataset.Manifest;
import org.perm2vec.internal.decode.Advice;
import org.perm2vec.internal.decode.BeliefPropagation;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.SuccessiveCancellation;
import org.perm2vec.internal.legacy.LegacyInterpretation;
import org.perm2vec.internal.option.ArrayTask;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.request.HardwareChoice;

/** Makes, resumes, repairs or grows a dataset's folder. */
public final class DatasetJob {
    private DatasetJob() {}

    public static DatasetWriter.Written write(Configuration given, Path folder, Cluster cluster, Monitor monitor)
            throws IOException {
        Choices choices = given.choices();
        ArrayTask task = ArrayTask.parse(choices.get(Options.SHARD));
        DecoderSpec spec = DatasetPlan.decoder(LegacyInterpretation.of(given, Manifest.settingsIn(folder), monitor));
        DatasetPlan plan = DatasetPlan.of(spec, choices);
        if (!plan.decisions()
                && (!spec.constituent().takesPaths()
                        || (spec.constituent() instanceof SuccessiveCancellation sc
                                && !sc.isChangedBy(spec.code().permutations())))) {
            monitor.note("warning: " + spec.label()
                    + " gives the same word under every permutation, so only a tie can make a word's labels differ");
        }
        spec.advice().forEach(monitor::note);
        if (spec.constituent() instanceof BeliefPropagation bp
                && !spec.code().permutations().isTrivial()
                && !bp.isChangedBy(spec.code().permutations())) {
            monitor.note(Advice.sameRuns(spec.code()));
        }
        return new DatasetWriter(plan, folder, monitor)
                .write(task, cluster.shards(spec, HardwareChoice.of(choices), monitor));
    }
}
