package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.dataset.DatasetCheck;
import org.perm2vec.internal.dataset.DatasetWriter;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.job.DatasetJob;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Values;
import picocli.CommandLine.Command;

@Command(
        name = "dataset",
        header = "Write labelled noisy words, to train a model on.",
        customSynopsis = {"--code CODE --words N --out DIR [OPTION]...", "--check DIR"},
        description = """
                Writes noisy words to a folder, and labels each permutation of each word with whether the decoder \
                then finds the word that was sent. The words are stored in shards, which are sets of .npy files. The \
                same command resumes, repairs or grows the folder.""",
        footer = {
            "perm2vec dataset --code bch:63,45 --ebn0 1:7 --words 100k --out data",
            "perm2vec dataset --check data"
        })
final class DatasetCommand extends Subcommand {
    private static final Option<Path> OUT =
            Option.declare("out=DIR", Values.FILE, null).help("The dataset's folder");
    private static final Option<Path> CHECK = Option.declare("check=DIR", Values.FILE, null)
            .help("Only check a dataset's files. The exit code is 1 if one is missing or damaged");

    DatasetCommand() {
        super(
                Section.of("The dataset", OUT, Options.WORDS, Options.LABELS, Options.SHARD_SIZE, CHECK),
                Section.CODE,
                Section.of("The words", Options.MIXED_EBN0, Options.CHANNEL, Options.SEED)
                        .and(Options.FOR_DATASET),
                new Section("The decoder that labels", Options.FOR_CONSTITUENT),
                new Section("Hardware", Options.FOR_BACKEND).and(List.of(Options.SHARD)),
                Section.CONVENTIONS,
                Section.OWN_CODE);
    }

    @Override
    int run() throws IOException {
        if (choices.has(CHECK)) {
            choices.refuse("with --check", List.of(Options.WORDS, OUT, Options.SHARD));
            return check(choices.get(CHECK));
        }
        require(choices.has(Options.WORDS) && choices.has(OUT), "dataset needs --words and --out, or --check DIR");
        if (choices.is(Options.LABELS, "ml")) {
            choices.refuse("with --labels ml", Options.join(Options.FOR_CONSTITUENT, Options.FOR_GROUP));
        }
        Path out = choices.get(OUT);
        DatasetWriter.Written summary =
                DatasetJob.write(Configuration.read(code(), choices), out, cluster(), terminal());
        say(
                "%s: %s written and %,d kept, %,d labels at %,.0f a second; %s",
                out,
                Text.count(summary.shardsWritten(), "shard"),
                summary.shardsKept(),
                summary.labels(),
                summary.labelsPerSecond(),
                summary.complete() ? "the dataset is complete" : "other jobs' shards are still missing");
        emit(() -> Json.object().put("folder", out.toString()).setAll(Json.of(summary)));
        return 0;
    }

    @Override
    Optional<String> kept() {
        return choices.has(CHECK)
                ? Optional.of("the check is not finished, and no file has changed")
                : choices.find(OUT).map(DatasetWriter::kept);
    }

    private int check(Path folder) throws IOException {
        DatasetCheck found = DatasetCheck.of(folder, terminal());
        List<String> problems = found.problems();
        problems.forEach(problem -> say("%s", problem));
        String sound = "all " + found.shards() + " shards are sound";
        say("%s: %s", folder, problems.isEmpty() ? sound : "run the command that made it again to repair it");
        emit(() -> Json.object().put("sound", problems.isEmpty()).setAll(Json.of(found)));
        return problems.isEmpty() ? 0 : 1;
    }
}
