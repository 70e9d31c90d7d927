package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.perm2vec.Dataset;
import org.perm2vec.Internals;
import org.perm2vec.internal.base.ArrayTask;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.dataset.DatasetCheck;
import org.perm2vec.internal.dataset.DatasetWriter;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.job.DatasetJob;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "dataset",
        description = "Label every permutation of every word. The same command resumes, repairs or grows a folder.")
final class DatasetCommand extends Subcommand {
    @Mixin
    CodeOptions codeOptions;

    @Mixin
    BpOptions bpOptions;

    @Mixin
    BackendOptions backendOptions;

    @Mixin
    SharedOptions.Points points = new SharedOptions.Points("1:7:1");

    @Mixin
    SharedOptions.Task task;

    @Mixin
    SharedOptions.SweepLength sweep;

    @Mixin
    SharedOptions.Seed seed = new SharedOptions.Seed(1);

    @Option(names = "--words", paramLabel = "N")
    @Nullable
    Long words;

    @Option(names = "--out", paramLabel = "DIR")
    @Nullable
    Path out;

    @Option(names = "--codewords", paramLabel = "KIND")
    String codewords = "random";

    @Option(names = "--labels", paramLabel = "KIND")
    String labels = "permutations";

    @Option(names = "--drop-zero-syndrome")
    boolean dropClean;

    @Option(names = "--shard-size", paramLabel = "N")
    long shardSize = 65_536;

    @Option(names = "--check", paramLabel = "DIR")
    @Nullable
    Path check;

    @Override
    int run() throws IOException {
        if (check != null) {
            refuse("with --check", "--words", "--out", "--shard");
            return check(check);
        }
        if (words == null || out == null) {
            throw new BadInputException("dataset needs --words and --out, or --check DIR");
        }
        if (labels.equals("ml")) {
            refuse("with --labels ml", namesIn("bpOptions"));
            refuse("with --labels ml", "--group", "--automorphisms", "--permutations", "--sweep");
        }
        Dataset.Builder builder = Dataset.builder(backendOptions
                        .addTo(bpOptions.builder(codeOptions.open(terminal())))
                        .seed(seed.value))
                .ebn0(points.decibels(terminal()))
                .channel(points.channel)
                .codewords(codewords)
                .labels(labels)
                .dropZeroSyndrome(dropClean)
                .shardSize(shardSize);
        Optional.ofNullable(sweep.length).ifPresent(builder::sweep);
        DatasetJob.Outcome outcome =
                Internals.job(builder).write(out, words, ArrayTask.parse(task.shard), cluster(), terminal());
        DatasetWriter.Written summary = outcome.summary();
        ObjectNode report = Json.object().put("folder", out.toString()).setAll(Json.of(summary));
        report.put("labels", outcome.labels()).put("labels_per_second", outcome.labels() / summary.seconds());
        String layout = "%s: %.0f shards written and %.0f kept, %,.0f labels at %,.0f a second";
        say(
                "%s; %s",
                Json.format(report, layout, "folder shards_written shards_kept labels labels_per_second"),
                summary.complete() ? "the dataset is complete" : "other jobs' shards are still missing");
        emit(() -> report);
        return 0;
    }

    private int check(Path folder) throws IOException {
        DatasetCheck found = DatasetCheck.of(folder, terminal());
        List<String> problems = found.problems();
        problems.forEach(problem -> say("%s", problem));
        String sound = "all " + found.shards() + " shards are sound";
        say("%s: %s", folder, problems.isEmpty() ? sound : "run the command that made it again to repair it");
        emit(() -> {
            ObjectNode node = Json.object().put("sound", problems.isEmpty()).put("shards", found.shards());
            problems.forEach(node.putArray("problems")::add);
            return node;
        });
        return problems.isEmpty() ? 0 : 1;
    }
}
