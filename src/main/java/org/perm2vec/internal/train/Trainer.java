package org.perm2vec.internal.train;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.factory.Nd4j;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.channel.Philox;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.SafeTensors;
import org.perm2vec.internal.model.Model;

/** Runs a {@link Course} within its budgets, with checkpoints. Under a sample budget, resuming changes nothing. */
public final class Trainer {
    private static final int WARM_UP_STEPS = 30;

    private final TrainSettings settings;
    private final Course course;
    private final ObjectNode identity = Json.object();
    private final Monitor monitor;
    private final double checkpointSeconds;
    private @Nullable Model start;

    /** The outcome of training. */
    public record Summary(long samples, double validationEbn0Db, double validationBer) {}

    public Trainer(TrainSettings settings, WordSource source, Monitor monitor, double checkpointSeconds) {
        this.settings = settings;
        this.monitor = monitor;
        this.checkpointSeconds = checkpointSeconds;
        course = new Course(settings, source);
        settings.metadata().forEach(identity::put);
        identity.remove("code");
        identity.put("words", source.describe())
                .put("samples", settings.samples())
                .put("listwise", settings.listwiseSamples())
                .put("minutes", "" + settings.minutes());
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
            at = Checkpoint.restore(checkpoint, identity, course);
            monitor.note("resuming from " + checkpoint + " after " + at.samples() + " samples");
        } else if (start != null) {
            course.initialise(start);
            at = new Checkpoint(0, 0, 0, start.samples());
        } else {
            course.initialise();
        }
        while (at.stage() < course.stages().size()) {
            at = runStage(at, checkpoint);
        }
        Model model = course.export();
        double ber = Validation.ber(model, settings);
        model.metadata().put("command", (start == null ? "" : start.text("command") + " && ") + command);
        model.metadata().put("samples", "" + at.samples());
        model.metadata().put("words", identity.path("words").asText());
        SafeTensors.write(out, model);
        Files.deleteIfExists(checkpoint);
        return new Summary(at.samples(), Validation.EBN0_DB, ber);
    }

    private Checkpoint runStage(Checkpoint from, Path checkpoint) throws IOException {
        Course.Stage stage = course.stages().get(from.stage());
        if (from.step() == 0) {
            stage.prepare().run();
        }
        double share = stage.samples()
                / course.stages().stream().mapToDouble(Course.Stage::samples).sum();
        double allowed = 60 * settings.minutes() * share;
        long steps = Math.ceilDiv(stage.samples(), settings.batch());
        long started = System.nanoTime();
        double saved = from.seconds();
        double loss = Double.NaN;
        Checkpoint at = from;
        for (double done; (done = Math.max((double) at.step() / steps, at.seconds() / allowed)) < 1; ) {
            double first = stage.rate();
            double last = settings.finalRate() * first / settings.rate();
            double rate = (last + (first - last) * (1 + Math.cos(Math.PI * done)) / 2)
                    * Math.min(1, (at.step() + 1.0) / WARM_UP_STEPS);
            Examples batch = stage.batches()
                    .apply(new SplittableRandom(Philox.derive(Philox.derive(settings.seed(), at.stage()), at.step())));
            double now = stage.learner().fit(batch, rate);
            BadInputException.require(Double.isFinite(now), "training diverged; lower --learning-rate");
            loss = Double.isNaN(loss) ? now : 0.98 * loss + 0.02 * now;
            at = new Checkpoint(
                    at.stage(),
                    at.step() + 1,
                    from.seconds() + (System.nanoTime() - started) / 1e9,
                    at.samples() + batch.rows());
            String status = String.format(
                    Locale.ROOT,
                    "%s: %,d samples, %,.0f a second, loss %.4f",
                    stage.name(),
                    at.samples(),
                    at.step() * batch.rows() / at.seconds(),
                    loss);
            monitor.progress(done, () -> status);
            if (monitor.cancelled()) {
                at.save(checkpoint, identity, course);
                throw new CancellationException("training is saved in " + checkpoint + "; the same command resumes it");
            }
            if (at.seconds() - saved >= checkpointSeconds) {
                saved = at.seconds();
                at.save(checkpoint, identity, course);
                monitor.note(String.format(
                        Locale.ROOT,
                        "%s, validation BER %.3e at %.0f dB",
                        status,
                        Validation.ber(course.export(), settings),
                        Validation.EBN0_DB));
            }
        }
        return new Checkpoint(at.stage() + 1, 0, 0, at.samples());
    }
}
