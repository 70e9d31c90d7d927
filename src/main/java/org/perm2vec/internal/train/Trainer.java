package org.perm2vec.internal.train;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.factory.Nd4j;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.Philox;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.SafeTensors;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.option.Options;

/** Runs a {@link Pipeline} within its budgets, with checkpoints. Under a sample budget, resuming changes nothing. */
public final class Trainer {
    private static final int WARM_UP_STEPS = 30;

    private final TrainSettings settings;
    private final Pipeline pipeline;
    /** The settings that a checkpoint stores, and that a run which resumes it is compared with. */
    private final ObjectNode identity = Json.object();

    private final Monitor monitor;
    private final double checkpointSeconds;
    private final Validation validation;
    private @Nullable Model start;

    /** The outcome of training. The baseline is that of {@link Validation}. */
    public record Summary(
            long samples,
            double validationEbn0Db,
            double validationBer,
            double baselineBer,
            boolean worseThanBaseline,
            String validation) {}

    public Trainer(TrainSettings settings, WordSource source, Monitor monitor, double checkpointSeconds) {
        this.settings = settings;
        this.monitor = monitor;
        this.checkpointSeconds = checkpointSeconds;
        pipeline = new Pipeline(settings, source);
        validation = new Validation(settings, source.channel(), 1);
        settings.metadata().forEach(identity::put);
        identity.remove("code");
        // A shortened or punctured code has its parent's matrix, and other words.
        Code code = settings.code();
        if (code.isPunctured() || code.layout().shortened().length > 0) {
            identity.put(
                    "bits_sent",
                    Digests.of(Arrays.stream(code.layout().sent()).sorted().toArray()));
        }
        identity.put("words", source.describe())
                .put("samples", settings.get(TrainOptions.SAMPLES))
                .put("listwise", settings.get(TrainOptions.LISTWISE))
                .put("minutes", "" + settings.get(TrainOptions.MINUTES));
    }

    /** Sets the threads of the matrix products, for the whole process. */
    public static void useThreads(int threads) {
        Nd4j.factory().blas().setMaxThreads(threads);
    }

    /** Makes training continue a trained model, whose command and samples the new one then includes. */
    public void startFrom(Model model) {
        start = model;
        identity.put("init", Digests.of(SafeTensors.encode(model)));
    }

    /** Trains, from the checkpoint beside {@code out} if there is one, and writes the model. */
    public Summary run(Path out, String command) throws IOException {
        AtomicFile.checkWritable(out);
        Path checkpoint = AtomicFile.checkpointOf(out);
        Checkpoint at = Checkpoint.START;
        if (Files.exists(checkpoint)) {
            at = Checkpoint.restore(checkpoint, identity, pipeline, monitor);
            monitor.note("resuming from " + checkpoint + " after " + Text.count(at.samples(), "sample"));
        } else if (start != null) {
            pipeline.initialise(start);
            at = new Checkpoint(0, 0, 0, start.samples());
        } else {
            pipeline.initialise();
        }
        while (at.stage() < pipeline.stages.size()) {
            at = runStage(at, checkpoint);
        }
        Summary summary = write(at, out, command);
        Files.deleteIfExists(checkpoint);
        return summary;
    }

    /** Tells a user who stops a run that cannot save its work what there is to go on from. */
    public static String kept(Path out) {
        Path checkpoint = AtomicFile.checkpointOf(out);
        return Files.exists(checkpoint)
                ? "the last checkpoint is kept in " + checkpoint + ", and the same command resumes from it"
                : "nothing was saved, so the same command starts from the beginning";
    }

    /** Writes the model that the checkpoint beside {@code out} holds to another file. Training can go on. */
    public Summary export(Path out, Path file, String command) throws IOException {
        AtomicFile.checkWritable(file);
        Path checkpoint = AtomicFile.checkpointOf(out);
        require(
                Files.exists(checkpoint),
                TrainOptions.EXPORT + " takes its model from " + checkpoint + ", which does not exist");
        InputFiles.protect(file, List.of(checkpoint));
        return write(Checkpoint.restore(checkpoint, identity, pipeline, Monitor.SILENT), file, command);
    }

    private Summary write(Checkpoint at, Path out, String command) throws IOException {
        Model model = pipeline.export();
        Validation.Comparison outcome = validation.verdict(model);
        model.metadata()
                .put(
                        "command",
                        (start == null ? "" : start.metadata().getOrDefault("command", start.source()) + " && ")
                                + command);
        model.metadata().put("samples", "" + at.samples());
        model.metadata().put("words", identity.path("words").asText());
        Models.write(out, model, monitor);
        if (outcome.isWorse()) {
            monitor.note("warning: the model is worse than " + outcome.baselineName() + "; lower "
                    + TrainOptions.LEARNING_RATE + ", or train for longer");
        } else if (!outcome.isBetter()) {
            monitor.note("warning: the model is not measurably better than " + outcome.baselineName()
                    + ", and may be worse; train for longer");
        }
        return new Summary(
                at.samples(),
                outcome.model().ebn0Db(),
                outcome.model().ber().value(),
                outcome.baseline().ber().value(),
                outcome.isWorse(),
                outcome.toString());
    }

    /** The rate rises over the first steps, and falls along a cosine as the share of the stage that is {@code done} grows. */
    private double learningRate(Pipeline.Stage stage, double done, long step) {
        double first = stage.rate();
        double last = settings.get(TrainOptions.FINAL_RATE) * first / settings.get(TrainOptions.LEARNING_RATE);
        return (last + (first - last) * (1 + Math.cos(Math.PI * done)) / 2) * Math.min(1, (step + 1.0) / WARM_UP_STEPS);
    }

    private Checkpoint runStage(Checkpoint from, Path checkpoint) throws IOException {
        Pipeline.Stage stage = pipeline.stages.get(from.stage());
        String place = "stage " + (from.stage() + 1) + " of " + pipeline.stages.size();
        monitor.note(place + ": " + stage.task());
        if (from.step() == 0) {
            stage.prepare().run();
        }
        double share = stage.samples()
                / pipeline.stages.stream().mapToDouble(Pipeline.Stage::samples).sum();
        double allowed = 60 * settings.get(TrainOptions.MINUTES) * share;
        long steps = Math.ceilDiv(stage.samples(), settings.get(TrainOptions.BATCH));
        long started = System.nanoTime();
        double saved = from.seconds();
        double loss = Double.NaN;
        Checkpoint at = from;
        for (double done; (done = Math.max((double) at.step() / steps, at.seconds() / allowed)) < 1; ) {
            Examples batch = stage.batches()
                    .apply(new SplittableRandom(
                            Philox.derive(Philox.derive(settings.get(Options.SEED), at.stage()), at.step())));
            double batchLoss = stage.learner().fit(batch, learningRate(stage, done, at.step()));
            require(Double.isFinite(batchLoss), "training diverged; lower " + TrainOptions.LEARNING_RATE);
            loss = Double.isNaN(loss) ? batchLoss : 0.98 * loss + 0.02 * batchLoss;
            double seconds = from.seconds() + (System.nanoTime() - started) / 1e9;
            at = new Checkpoint(at.stage(), at.step() + 1, seconds, at.samples() + batch.rows());
            String status = Text.format(
                    "%s: %,d samples, loss %.4f, %,.0f a second",
                    place, at.samples(), loss, at.step() * batch.rows() / at.seconds());
            monitor.progress(done, () -> status);
            if (monitor.cancelled()) {
                at.save(checkpoint, identity, pipeline);
                throw new CancellationException("training is saved in " + checkpoint + ", at " + place + " after "
                        + Text.count(at.samples(), "sample") + "; the same command resumes it");
            }
            if (at.seconds() - saved >= checkpointSeconds) {
                saved = at.seconds();
                at.save(checkpoint, identity, pipeline);
                monitor.note(status + ", " + validation.of(pipeline.export()));
            }
        }
        return new Checkpoint(at.stage() + 1, 0, 0, at.samples());
    }
}
