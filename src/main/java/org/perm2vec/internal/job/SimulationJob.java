package org.perm2vec.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.ArrayTask;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.hardware.HardwareChoice;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.StoredWork;
import org.perm2vec.internal.simulate.CheckpointFile;
import org.perm2vec.internal.simulate.Job;
import org.perm2vec.internal.simulate.Ledger;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.ResultFile;
import org.perm2vec.internal.simulate.Results;
import org.perm2vec.internal.simulate.SegmentRunner;
import org.perm2vec.internal.simulate.Simulator;

/**
 * A checked simulation with its files. Immutable.
 *
 * @param notes what came up while it was checked
 * @param label the user's, or null
 * @param task this job's place in its array, whose points are {@code allPoints}
 */
public record SimulationJob(
        Plan plan,
        HardwareChoice hardware,
        ResultOutput files,
        @Nullable String label,
        List<String> notes,
        ArrayTask task,
        List<Double> allPoints) {
    /** Follows a run. */
    public interface Observer {
        /** The hardware is open. */
        default void started(String hardware) {}

        default void finished(Point point) {}

        /** Called however the run ends, before its files are written. */
        default void ended(Results results) {}
    }

    /** {@code planner} adds the points and the budget of the whole array to the decoder. */
    public static SimulationJob of(
            Recipe recipe,
            Function<DecoderSpec, Plan> planner,
            ArrayTask task,
            ResultOutput files,
            @Nullable String label)
            throws IOException {
        recipe.requireNoScale();
        files.check(recipe.files());
        Notes notes = new Notes();
        Plan plan = plan(recipe, planner, files.out(), notes);
        return new SimulationJob(
                plan.forJob(task),
                recipe.hardware(),
                files,
                label,
                notes.lines(),
                task,
                plan.sweep().ebn0());
    }

    private Results results(Simulator simulation, boolean complete, String hardware, String command) {
        String channel = plan.sweep().channel();
        String name = label != null
                ? label
                : plan.spec().code().name() + " " + plan.spec().label()
                        + (channel.equals(SnrSweep.DEFAULT) ? "" : ", " + channel);
        Job job = new Job(plan.seed(), task.index(), task.count(), allPoints, complete);
        return new Results(
                plan.experiment(), simulation.points(), complete, name, hardware, command, label != null, List.of(job));
    }

    /** Stored work may have been made with an earlier release's model or reading of the code, which it keeps. */
    private static Plan plan(Recipe recipe, Function<DecoderSpec, Plan> planner, @Nullable Path out, Notes notes)
            throws IOException {
        List<JsonNode> begun = out == null ? List.of() : StoredWork.settingsIn(AtomicFile.checkpointOf(out));
        if (out != null && begun.isEmpty()) {
            ResultFile file = new ResultFile(out);
            List<JsonNode> finished = file.settings();
            Notes said = new Notes();
            Plan earlier = finished.isEmpty() ? null : planner.apply(recipe.spec(finished, said));
            if (earlier != null
                    && !file.ledger(earlier.experiment(), Monitor.SILENT).isEmpty()) {
                said.lines().forEach(notes::note);
                return earlier;
            }
        }
        return planner.apply(recipe.spec(begun, notes));
    }

    /** {@code command} is stored with the results. */
    public Results run(Cluster cluster, String command, Monitor monitor, Observer observer) throws IOException {
        notes.forEach(monitor::note);
        Path out = files.out();
        Simulator simulation = out == null ? new Simulator(plan, null, Ledger.EMPTY) : resume(out, monitor);
        Results results;
        boolean complete = false;
        try (SegmentRunner runner = cluster.segments(plan.spec(), hardware, monitor)) {
            observer.started(runner.describe());
            try {
                simulation.run(runner, monitor, observer::finished);
                complete = !simulation.wasCutShort();
            } finally {
                results = results(simulation, complete, runner.describe(), command);
                observer.ended(results);
                if (complete || !results.points().isEmpty()) {
                    files.write(results, simulation.ledger(), monitor);
                } else if (out != null && Files.notExists(out)) {
                    // It shows that the run ended without a point, and is not worth replacing another file.
                    new ResultFile(out).write(results, simulation.ledger(), monitor);
                }
            }
        }
        if (out != null && complete) {
            Files.deleteIfExists(AtomicFile.checkpointOf(out));
        }
        return results;
    }

    private Simulator resume(Path out, Monitor monitor) throws IOException {
        Path checkpoint = AtomicFile.checkpointOf(out);
        CheckpointFile.setAsideIfCorrected(checkpoint, plan, monitor);
        Simulator simulation = new Simulator(plan, checkpoint, new ResultFile(out).ledger(plan.experiment(), monitor));
        List<Point> found = simulation.points();
        if (!found.isEmpty()) {
            long finished = found.stream().filter(Point::complete).count();
            monitor.note(Text.format(
                    "resuming from %s: of %d points, %d are finished and %d begun",
                    Files.exists(checkpoint) ? checkpoint : out,
                    plan.sweep().ebn0().size(),
                    finished,
                    found.size() - finished));
        }
        return simulation;
    }
}
