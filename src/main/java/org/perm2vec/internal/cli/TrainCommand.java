package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.Internals;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.dataset.Manifest;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.StoredWork;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.train.ChannelWords;
import org.perm2vec.internal.train.DatasetWords;
import org.perm2vec.internal.train.TrainSettings;
import org.perm2vec.internal.train.Trainer;
import org.perm2vec.internal.train.TrainingLibraries;
import org.perm2vec.internal.train.WordSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "train",
        description = "Train a model. After an interruption the same command resumes from FILE.checkpoint.")
final class TrainCommand extends Subcommand {
    @Mixin
    CodeOptions codeOptions;

    @Mixin
    BpOptions bpOptions;

    @Mixin
    ModelOptions modelOptions;

    @Mixin
    GpsOptions gpsOptions;

    @Mixin
    BackendOptions backendOptions;

    @Mixin
    SharedOptions.Points points = new SharedOptions.Points("1:7:1");

    @Mixin
    SharedOptions.Seed seed = new SharedOptions.Seed(1);

    @Option(names = "--model", required = true, paramLabel = "KIND")
    String model;

    @Option(names = "--out", required = true, paramLabel = "FILE")
    Path out;

    @Option(names = "--data", paramLabel = "DIR")
    @Nullable
    Path data;

    @Option(names = "--init", paramLabel = "FILE")
    @Nullable
    Path init;

    @Option(names = "--export", paramLabel = "FILE")
    @Nullable
    Path export;

    @Option(names = "--checkpoint-seconds", paramLabel = "S")
    double checkpointSeconds = 60;

    @Override
    int run() throws IOException {
        TrainingLibraries.require();
        ModelKind kind = Names.parse(ModelKind.class, model, "--model");
        refuseForeignOptions(kind);
        Path written = export != null ? export : out;
        InputFiles.protect(written, codeOptions.files());
        InputFiles.protect(written, bpOptions.weights);
        Model start = init == null ? null : Models.read(init);
        List<JsonNode> stored = new ArrayList<>(StoredWork.settingsIn(AtomicFile.checkpointOf(out)));
        Stream.ofNullable(start).map(StoredWork::of).forEach(stored::add);
        Code code = data == null ? namedCode(stored) : datasetCode(data);
        int iterations = Objects.requireNonNullElse(bpOptions.iterations, BpSettings.DEFAULT_ITERATIONS);
        BpSettings bp = kind == ModelKind.WBP
                ? BpSettings.weighted(iterations, null)
                : bpOptions.choice().bp(code);
        TrainSettings settings = modelOptions.settings(kind, code, bp, seed.value, gpsOptions.shape());
        // Weights tell the edges apart, and so break the graph's symmetry.
        require(
                bp.rule() == BpSettings.Rule.WBP || export != null || !code.h().isPreservedBy(code.permutations()),
                "these permutations preserve the Tanner graph of " + code.name()
                        + ", so every BP run on a word is the same, and there is"
                        + " nothing to rank; give permutations that change the matrix, or another form of it with --matrix");
        if (backendOptions.threads != null) {
            Trainer.useThreads(backendOptions.choice().threads());
        }
        Trainer.Summary summary;
        try (WordSource source = source(code, bp)) {
            if (export == null) {
                terminal().note("training " + model + " for " + code.name() + "; words: " + source.describe());
            }
            Trainer trainer = new Trainer(settings, source, terminal(), checkpointSeconds);
            if (init != null && start != null) {
                InputFiles.protect(written, List.of(init));
                trainer.startFrom(start);
            }
            summary = export != null ? trainer.export(out, export, commandLine()) : trainer.run(out, commandLine());
        }
        say("wrote %s: %,d samples, %s", written, summary.samples(), summary.validation());
        emit(() -> Json.object().put("model", written.toString()).setAll(Json.of(summary)));
        return 0;
    }

    private void refuseForeignOptions(ModelKind kind) {
        String because = "with --model " + model;
        if (kind != ModelKind.GPS) {
            refuse(because, namesIn("gpsOptions"));
        }
        if (kind != ModelKind.COMPACT) {
            refuse(because, "--shortlist", "--sweep");
        }
        if (kind == ModelKind.WBP) {
            refuse(because, "--init", "--listwise", "--hidden", "--slope", "--weights", "--min-sum-scale", "--data");
            require(
                    !given("--decoder") || bpOptions.decoder.equals("wbp"),
                    "--model wbp trains --decoder wbp, not " + bpOptions.decoder);
        }
    }

    /** A dataset knows its code and decoder, so the user need not repeat them. */
    private Code datasetCode(Path folder) throws IOException {
        refuse("with --data", "--ebn0", "--channel", "--backend", "--devices");
        Manifest manifest = Manifest.read(folder);
        require(
                !manifest.settings().has("labels"),
                folder + " holds near-ML decisions, and a ranker learns from a dataset with --labels permutations");
        bpOptions.defaultTo(manifest.settings(), given("--decoder"));
        Code code = namesCode() && !onlyGroup() ? namedCode(List.of(manifest.settings())) : manifest.code();
        if (onlyGroup()) {
            require(
                    code.isAffine() == "affine".equalsIgnoreCase(codeOptions.group),
                    folder + " was labelled for another group; leave --group out");
        }
        int listed = manifest.settings().path("sweep").asInt();
        if (listed > 0 && code.isAffine()) {
            Integer wanted = modelOptions.sweep.length;
            require(
                    wanted == null || wanted <= listed,
                    folder + " labels " + listed + " permutations of each word; --sweep cannot be more");
            modelOptions.sweep.length = wanted != null ? wanted : listed;
        }
        return code;
    }

    private Code namedCode(List<JsonNode> stored) throws IOException {
        return bpOptions.choice().code(Internals.readings(codeOptions.open(terminal())), stored, terminal());
    }

    private boolean onlyGroup() {
        return Arrays.stream(namesIn("codeOptions"))
                .filter(this::given)
                .toList()
                .equals(List.of("--group"));
    }

    private WordSource source(Code code, BpSettings bp) throws IOException {
        return data != null
                ? new DatasetWords(data, code, bp, terminal())
                : new ChannelWords(
                        code,
                        bp,
                        backendOptions.choice().openBackend(terminal()),
                        points.sweep(terminal()),
                        seed.value);
    }
}
