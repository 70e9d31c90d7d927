package org.perm2vec.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.dataset.Manifest;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.train.ChannelWords;
import org.perm2vec.internal.train.DatasetWords;
import org.perm2vec.internal.train.TrainSettings;
import org.perm2vec.internal.train.Trainer;
import org.perm2vec.internal.train.WordSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "train",
        description = "Train a model. After an interruption the same command resumes from FILE.checkpoint.")
final class TrainCommand extends Job {
    @Mixin
    CodeOptions codeOptions;

    @Mixin
    BpOptions bpOptions;

    @Mixin
    ModelOptions modelOptions;

    @Mixin
    BackendOptions backendOptions;

    @Option(
            names = "--model",
            order = 20,
            required = true,
            paramLabel = "KIND",
            description = "gps (the paper's), compact or wbp.")
    String model;

    @Option(
            names = "--out",
            order = 21,
            required = true,
            paramLabel = "FILE",
            description = "The model to write, as safetensors.")
    Path out;

    @Option(
            names = "--ebn0",
            order = 22,
            paramLabel = "DB",
            description = "The training words' Eb/N0 values (default 1:7:1).")
    String ebn0 = "1:7:1";

    @Option(
            names = "--data",
            order = 23,
            paramLabel = "DIR",
            description = "Take words and labels from a dataset, not from the channel.")
    @Nullable
    Path data;

    @Option(
            names = "--init",
            order = 23,
            paramLabel = "FILE",
            description = "Continue this ranker, as with --samples 0 and more --listwise.")
    @Nullable
    Path init;

    @Option(names = "--seed", order = 24, paramLabel = "N", description = "Default 1.")
    long seed = 1;

    @Option(
            names = "--checkpoint-seconds",
            order = 25,
            paramLabel = "S",
            description = "Time between checkpoints and validations (default 60).")
    double checkpointSeconds = 60;

    @Override
    int run() throws IOException {
        ModelKind kind = Names.parse(ModelKind.class, model, "--model");
        refuseForeignOptions(kind);
        InputFiles.protect(out, codeOptions.files());
        InputFiles.protect(out, bpOptions.weights);
        Code code = data == null ? codeOptions.code() : datasetCode(data);
        BpSettings bp = kind == ModelKind.WBP
                ? new BpSettings(
                        BpSettings.Rule.WBP,
                        Objects.requireNonNullElse(bpOptions.iterations, BpSettings.DEFAULT_ITERATIONS),
                        true,
                        1,
                        null)
                : bpOptions.settings(code);
        TrainSettings settings = modelOptions.settings(kind, code, bp, seed);
        if (backendOptions.threads != null) {
            Trainer.useThreads(backendOptions.choice().threads());
        }
        Trainer.Summary summary;
        try (WordSource source = source(code, bp)) {
            terminal().note("training " + model + " for " + code.name() + "; words: " + source.describe());
            Trainer trainer = new Trainer(settings, source, terminal(), checkpointSeconds);
            if (init != null) {
                InputFiles.protect(out, List.of(init));
                trainer.startFrom(Models.read(init));
            }
            summary = trainer.run(out, commandLine());
        }
        say(
                "wrote %s: %,d samples, validation BER %.3e at %.0f dB",
                out, summary.samples(), summary.validationBer(), summary.validationEbn0Db());
        emit(() -> Json.object()
                .put("model", out.toString())
                .put("samples", summary.samples())
                .put("validation_ebn0_db", summary.validationEbn0Db())
                .put("validation_ber", summary.validationBer()));
        return 0;
    }

    private void refuseForeignOptions(ModelKind kind) {
        String because = "with --model " + model;
        if (kind != ModelKind.GPS) {
            refuse(because, ModelOptions.GPS_ONLY);
        }
        if (kind != ModelKind.COMPACT) {
            refuse(because, "--shortlist");
        }
        if (kind == ModelKind.WBP) {
            refuse(because, "--init", "--listwise", "--hidden", "--slope", "--weights", "--min-sum-scale", "--data");
            BadInputException.require(
                    !given("--decoder") || bpOptions.decoder.equals("wbp"),
                    "--model wbp trains --decoder wbp, not " + bpOptions.decoder);
        }
    }

    /** A dataset knows its code and decoder, so the user need not repeat them. */
    private Code datasetCode(Path folder) throws IOException {
        refuse("with --data", "--ebn0", "--backend", "--devices");
        Manifest manifest = Manifest.read(folder);
        bpOptions.defaultTo(manifest.settings(), given("--decoder"));
        return namesCode() ? codeOptions.code() : manifest.code();
    }

    private WordSource source(Code code, BpSettings bp) throws IOException {
        return data != null
                ? new DatasetWords(data, code, bp, terminal())
                : new ChannelWords(
                        code, bp, backendOptions.choice().openBackend(terminal()), Numbers.decibels(ebn0), seed);
    }
}
