package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.dataset.Manifest;
import org.perm2vec.internal.decode.BeliefPropagation;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.decode.Trainers;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.legacy.LegacyInterpretation;
import org.perm2vec.internal.legacy.StoredWork;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Values;
import org.perm2vec.internal.request.CodeRequest;
import org.perm2vec.internal.request.HardwareChoice;
import org.perm2vec.internal.train.ChannelWords;
import org.perm2vec.internal.train.DatasetWords;
import org.perm2vec.internal.train.TrainOptions;
import org.perm2vec.internal.train.TrainSettings;
import org.perm2vec.internal.train.Trainer;
import org.perm2vec.internal.train.WordSource;
import picocli.CommandLine.Command;

@Command(
        name = "train",
        header = "Train a ranker of permutations, or weights for BP.",
        customSynopsis = "--code CODE --model KIND --out FILE [OPTION]...",
        description = """
                Trains a model, which other commands take as --weights. A ranker predicts which permutations of a \
                word the decoder will succeed on. The work is saved in FILE.checkpoint, and the same command resumes \
                from there.""",
        footer = {
            "perm2vec train --code bch:63,39 --model compact --out my.safetensors",
            "perm2vec simulate --code bch:63,39 --weights my.safetensors --top 5"
        })
final class TrainCommand extends Subcommand {
    private static final Option<Path> OUT = Options.OUT.help("The file of the model, in the safetensors format");
    private static final Option<Path> DATA =
            Option.declare("data=DIR", Values.FILE, null).help("""
            Take the words and labels from a folder that 'dataset' made, and not from the channel. The folder also \
            gives the code and the decoder""");
    private static final Option<Path> INIT = Option.declare("init=FILE", Values.FILE, null)
            .help("Start from this trained ranker, as with --samples 0 and more --listwise");
    private static final Option<Double> CHECKPOINT_SECONDS = Option.declare("checkpoint-seconds=S", Values.REAL, 60.0)
            .help("How often the work is saved and the error rate is measured");

    TrainCommand() {
        super(
                Section.of("The model", TrainOptions.MODEL, OUT, INIT, TrainOptions.EXPORT, CHECKPOINT_SECONDS),
                Section.CODE,
                Section.of("When to stop", TrainOptions.MINUTES, TrainOptions.SAMPLES, TrainOptions.LISTWISE),
                Section.of("The training words", Options.MIXED_EBN0, Options.CHANNEL, DATA, Options.SEED),
                new Section("The decoder that the model is for", Options.FOR_CONSTITUENT),
                new Section("The optimiser", TrainOptions.FOR_SCHEDULE),
                new Section("The network of compact and gps", TrainOptions.FOR_RANKER),
                new Section("Only for compact", TrainOptions.FOR_COMPACT),
                new Section("Only for gps", TrainOptions.FOR_EMBEDDING),
                new Section(
                        "Only for gps: node2vec, which embeds each bit by random walks on the graph",
                        TrainOptions.FOR_WALKS),
                new Section("Hardware", Options.FOR_BACKEND),
                Section.CONVENTIONS,
                Section.OWN_CODE);
    }

    @Override
    int run() throws IOException {
        Trainers.requireDeeplearning4j();
        ModelKind kind = choices.get(TrainOptions.MODEL, ModelKind.class);
        Path out = choices.get(OUT);
        refuseOptionsOfOtherModels(kind);
        boolean exports = choices.has(TrainOptions.EXPORT);
        Path written = choices.find(TrainOptions.EXPORT).orElse(out);
        InputFiles.protect(written, CodeRequest.files(choices));
        InputFiles.protect(written, choices.find(INIT).stream().toList());
        Model start = choices.has(INIT) ? Models.read(choices.get(INIT)) : null;
        List<JsonNode> stored = new ArrayList<>(StoredWork.settingsIn(AtomicFile.checkpointOf(out)));
        Stream.ofNullable(start).map(StoredWork::of).forEach(stored::add);
        DecoderSpec decoder =
                Decoders.forLabels(choices.has(DATA) ? ofDataset(choices.get(DATA)) : ofNamedCode(stored));
        Code code = decoder.code();
        TrainSettings settings = TrainSettings.of(decoder, choices);
        require(
                decoder.constituent().takesPaths(),
                decoder.label() + " gives the same word under every permutation, so there is nothing to rank");
        if (kind != ModelKind.WBP && !exports) {
            requireRunsDiffer(decoder);
        }
        choices.find(Options.THREADS).ifPresent(Trainer::useThreads);
        Trainer.Summary summary;
        try (WordSource source = choices.has(DATA)
                ? new DatasetWords(choices.get(DATA), decoder, terminal())
                : new ChannelWords(
                        settings,
                        HardwareChoice.of(choices).open(decoder, terminal()),
                        EbN0Grid.of(choices, Options.MIXED_EBN0))) {
            if (!exports) {
                terminal()
                        .note("training " + Names.of(kind) + " for " + code.name() + " on words from the "
                                + source.describe());
            }
            Trainer trainer = new Trainer(settings, source, terminal(), choices.get(CHECKPOINT_SECONDS));
            Optional.ofNullable(start).ifPresent(trainer::startFrom);
            summary = exports ? trainer.export(out, written, commandLine()) : trainer.run(out, commandLine());
        }
        say("wrote %s: %,d samples, %s", written, summary.samples(), summary.validation());
        emit(() -> Json.object().put("model", written.toString()).setAll(Json.of(summary)));
        return 0;
    }

    @Override
    Optional<String> kept() {
        return choices.has(TrainOptions.EXPORT)
                ? Optional.of("nothing was exported, and the checkpoint is as it was")
                : choices.find(OUT).map(Trainer::kept);
    }

    private static void requireRunsDiffer(DecoderSpec decoder) {
        Code code = decoder.code();
        require(
                decoder.constituent().isChangedBy(code.permutations()),
                decoder.constituent() instanceof BeliefPropagation
                        ? "these permutations preserve the Tanner graph of " + code.name()
                                + ", so every BP run on a word is the same, and there is"
                                + " nothing to rank; give permutations that change the matrix, another form of it with --matrix, or --drop-check 0"
                        : decoder.label() + " gives the same word under every permutation of " + code.name()
                                + ", so there is nothing to rank");
    }

    private void refuseOptionsOfOtherModels(ModelKind kind) {
        String because = "with --model " + Names.of(kind);
        choices.refuse(
                because,
                TrainOptions.FOR_MODELS.stream()
                        .filter(option -> !TrainOptions.forKind(kind).contains(option))
                        .toList());
        if (kind == ModelKind.WBP) {
            choices.refuse(because, List.of(INIT, DATA, Options.WEIGHTS));
            require(
                    !choices.has(Options.DECODER) || choices.is(Options.DECODER, "wbp"),
                    "--model wbp trains --decoder wbp, not " + choices.get(Options.DECODER));
            BeliefPropagation.requireFloodingOnOwnMatrix(choices);
            // Its weights start at one, which is plain BP.
            choices = choices.with(Options.DECODER, "bp");
        }
    }

    /** A dataset knows its code and decoder, so the user need not repeat them. */
    private Configuration ofDataset(Path folder) throws IOException {
        choices.refuse("with --data", List.of(Options.EBN0, Options.CHANNEL, Options.BACKEND, Options.DEVICES));
        Manifest manifest = Manifest.read(folder);
        JsonNode settings = manifest.settings();
        require(
                !settings.has("labels"),
                folder + " holds near-ML decisions, and a ranker learns from a dataset with --labels permutations");
        require(
                !OwnWork.isOwn(settings),
                folder
                        + " was labelled by a user's own decoder, which this command cannot call; use perm2vec.torch.train_ranker in Python");
        int listed = settings.path(Options.SWEEP.key()).asInt(Integer.MAX_VALUE);
        require(
                choices.find(Options.SWEEP).orElse(0) <= listed,
                folder + " labels " + listed + " permutations of each word; --sweep cannot be more");
        choices = Settings.stored(settings, Options.join(Options.FOR_CONSTITUENT, List.of(Options.SWEEP)))
                .plus(choices);
        if (Options.FOR_CODE.stream().filter(choices::has).anyMatch(option -> !option.equals(Options.GROUP))) {
            return ofNamedCode(List.of(settings));
        }
        require(
                !choices.has(Options.GROUP)
                        || choices.is(Options.GROUP, settings.path("group").asText("cyclic"))
                        || Groups.chosen(manifest.code(), choices)
                                .permutations()
                                .fingerprint()
                                .equals(manifest.code().permutations().fingerprint()),
                folder + " was labelled for another group; leave --group out");
        return Configuration.read(manifest.code(), choices);
    }

    private Configuration ofNamedCode(List<JsonNode> stored) throws IOException {
        return LegacyInterpretation.of(Configuration.read(code(), choices), stored, terminal());
    }
}
