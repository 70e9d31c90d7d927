package org.perm2vec.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.legacy.LegacyInterpretation;
import org.perm2vec.internal.legacy.StoredWork;
import org.perm2vec.internal.option.ArrayTask;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.request.CodeRequest;
import org.perm2vec.internal.request.HardwareChoice;
import org.perm2vec.internal.simulate.CheckpointFile;
import org.perm2vec.internal.simulate.History;
import org.perm2vec.internal.simulate.Job;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.RangeRunner;
import org.perm2vec.internal.simulate.ResultFile;
import org.perm2vec.internal.simulate.Results;
import org.perm2vec.internal.simulate.Simulator;

/**
 * A checked simulation with its files. Immutable.
 *
 * @param choices what the user asked for. In a job array, the plan is only this job's part of that
 * @param notes the notes and warnings from checking it, which each run shows
 */
public record SimulationJob(Plan plan, Choices choices, HardwareChoice hardware, List<String> notes) {
    /** Follows a run. */
    public interface Observer {
        /** The hardware is open. */
        default void started(String hardware) {}

        default void finished(Point point) {}

        /** Called however the run ends, before its files are written. */
        default void ended(Results results) {}
    }

    public static SimulationJob of(Configuration given) throws IOException {
        Choices choices = given.choices();
        choices.refuseChanges("on words from the channel", Options.FOR_VALUES);
        HardwareChoice hardware = HardwareChoice.of(choices);
        ResultOutput files = ResultOutput.of(choices);
        files.check(CodeRequest.files(choices));
        Notes notes = new Notes();
        Plan plan = plan(given, files.out(), notes);
        plan.spec().advice().forEach(notes::note);
        return new SimulationJob(plan, choices, hardware, notes.lines());
    }

    /**
     * Work that an earlier release began goes on with that release's reading of the choices. A checkpoint always decides the reading. A
     * finished result decides it only if that reading makes this the result's own experiment.
     */
    private static Plan plan(Configuration given, @Nullable Path out, Notes notes) throws IOException {
        BiFunction<List<JsonNode>, Monitor, Plan> planner = (stored, monitor) ->
                Plan.of(Decoders.of(LegacyInterpretation.of(given, stored, monitor)), given.choices());
        List<JsonNode> begun = out == null ? List.of() : StoredWork.settingsIn(AtomicFile.checkpointOf(out));
        if (out != null && begun.isEmpty()) {
            ResultFile file = new ResultFile(out);
            List<JsonNode> finished = file.settings();
            Notes said = new Notes();
            Plan earlier = finished.isEmpty() ? null : planner.apply(finished, said);
            if (earlier != null
                    && !file.history(earlier.experiment(), Monitor.SILENT)
                            .snapshots()
                            .isEmpty()) {
                said.lines().forEach(notes::note);
                return earlier;
            }
        }
        return planner.apply(begun, notes);
    }

    public String label() {
        String channel = EbN0Grid.of(choices, Options.EBN0).channel();
        return choices.find(Options.LABEL)
                .orElse(plan.spec().code().name() + " " + plan.spec().label()
                        + (choices.is(Options.CHANNEL, EbN0Grid.DEFAULT) ? "" : ", " + channel));
    }

    private Results results(Simulator simulation, boolean complete, String hardware, String command) {
        EbN0Grid all = EbN0Grid.of(choices, Options.EBN0);
        ArrayTask task = ArrayTask.parse(choices.get(Options.SHARD));
        Job job = new Job(choices.get(Options.SEED), task.index(), task.count(), all.ebn0(), complete);
        return new Results(
                plan.experiment(),
                simulation.points(),
                complete,
                label(),
                hardware,
                command,
                choices.has(Options.LABEL),
                List.of(job));
    }

    /** {@code command} is stored with the results. */
    public Results run(Cluster cluster, String command, Monitor monitor, Observer observer) throws IOException {
        notes.forEach(monitor::note);
        ResultOutput files = ResultOutput.of(choices);
        Path out = files.out();
        Simulator simulation = out == null ? new Simulator(plan, null, History.EMPTY) : resume(out, monitor);
        Results results;
        boolean complete = false;
        try (RangeRunner runner = cluster.ranges(plan.spec(), hardware, monitor)) {
            observer.started(runner.describe());
            try {
                complete = simulation.run(runner, monitor, observer::finished);
            } finally {
                results = results(simulation, complete, runner.describe(), command);
                observer.ended(results);
                if (complete || !results.points().isEmpty()) {
                    files.write(results, simulation.history(), monitor);
                } else if (out != null && Files.notExists(out)) {
                    // An empty result shows that the run ended without a point. It must not replace an existing file.
                    new ResultFile(out).write(results, simulation.history(), monitor);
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
        CheckpointFile.setAsideIfOutdated(checkpoint, plan, monitor);
        Simulator simulation = new Simulator(plan, checkpoint, new ResultFile(out).history(plan.experiment(), monitor));
        List<Point> found = simulation.points();
        if (!found.isEmpty()) {
            long finished = found.stream().filter(Point::complete).count();
            monitor.note(Text.format(
                    "resuming from %s: of %d points, %d are finished and %d begun",
                    Files.exists(checkpoint) ? checkpoint : out,
                    plan.grid().ebn0().size(),
                    finished,
                    found.size() - finished));
        }
        return simulation;
    }
}
