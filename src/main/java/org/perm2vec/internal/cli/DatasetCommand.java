package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Share;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.dataset.DatasetPlan;
import org.perm2vec.internal.dataset.DatasetWriter;
import org.perm2vec.internal.dataset.Manifest;
import org.perm2vec.internal.io.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "dataset",
        description = "Label every permutation of every word. The same command resumes or repairs a folder.")
final class DatasetCommand extends Job {
    @Mixin
    CodeOptions codeOptions;

    @Mixin
    BpOptions bpOptions;

    @Mixin
    BackendOptions backendOptions;

    @Option(
            names = "--words",
            order = 20,
            paramLabel = "N",
            converter = Numbers.Count.class,
            description = "The words in all, spread evenly over the Eb/N0 values.")
    @Nullable
    Long words;

    @Option(names = "--out", order = 21, paramLabel = "DIR", description = "The dataset's folder.")
    @Nullable
    Path out;

    @Option(names = "--ebn0", order = 22, paramLabel = "DB", description = "Eb/N0 values (default 1:7:1).")
    String ebn0 = "1:7:1";

    @Option(names = "--codewords", order = 23, paramLabel = "KIND", description = "random (default) or zero.")
    String codewords = "random";

    @Option(
            names = "--drop-zero-syndrome",
            order = 24,
            description = "Replace each word that arrives as a codeword by one that does not.")
    boolean dropClean;

    @Option(
            names = "--shard-size",
            order = 25,
            paramLabel = "N",
            converter = Numbers.Count.class,
            description = "Words in a shard (default 65536).")
    long shardSize = 65_536;

    @Option(
            names = "--shard",
            order = 26,
            paramLabel = "I/N",
            description = "Do only job I, from 0, of N that share the folder.")
    String shard = "0/1";

    @Option(names = "--seed", order = 27, paramLabel = "N", description = "Default 1.")
    long seed = 1;

    @Option(
            names = "--check",
            order = 28,
            paramLabel = "DIR",
            description = "Only check a dataset's files. Exits 1 if any is missing or damaged.")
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
        BadInputException.require(
                List.of("random", "zero").contains(codewords),
                "unknown --codewords '" + codewords + "'; choose from random, zero");
        BadInputException.require(shardSize <= Integer.MAX_VALUE, "--shard-size must be at most " + Integer.MAX_VALUE);
        Code code = codeOptions.code();
        DatasetPlan plan = new DatasetPlan(
                code,
                bpOptions.settings(code),
                Numbers.decibels(ebn0),
                words,
                (int) shardSize,
                seed,
                codewords.equals("zero"),
                dropClean);
        DatasetWriter.Summary summary = new DatasetWriter(plan, out, terminal())
                .write(Share.parse(shard), cluster().shards(backendOptions.choice(), terminal()));
        long labels = summary.words() * code.permutations().count();
        String folder = out.toString();
        say(
                "%s: %d shards written and %d kept, %,d labels at %,.0f a second; %s",
                folder,
                summary.written(),
                summary.kept(),
                labels,
                labels / summary.seconds(),
                summary.complete() ? "the dataset is complete" : "other jobs' shards are still missing");
        emit(() -> Json.object()
                .put("folder", folder)
                .put("shards_written", summary.written())
                .put("shards_kept", summary.kept())
                .put("words", summary.words())
                .put("labels", labels)
                .put("seconds", summary.seconds())
                .put("labels_per_second", labels / summary.seconds())
                .put("complete", summary.complete()));
        return 0;
    }

    private int check(Path folder) throws IOException {
        Manifest manifest = Manifest.read(folder);
        List<String> problems = manifest.check(true, terminal());
        problems.forEach(problem -> say("%s", problem));
        say(
                "%s: %s",
                folder,
                problems.isEmpty()
                        ? "all " + manifest.plannedShards() + " shards are sound"
                        : "run the command that made it again to repair it");
        emit(() -> {
            ObjectNode node = Json.object().put("sound", problems.isEmpty()).put("shards", manifest.plannedShards());
            problems.forEach(node.putArray("problems")::add);
            return node;
        });
        return problems.isEmpty() ? 0 : 1;
    }
}
