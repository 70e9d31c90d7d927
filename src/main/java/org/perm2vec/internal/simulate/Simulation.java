package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.hardware.Hardware;
import org.perm2vec.internal.io.Format;
import org.perm2vec.internal.io.Json;

/** Runs the points of a plan in turn, in waves, with a checkpoint if it is given a file for one. */
public final class Simulation {
    private static final Format FORMAT = new Format("perm2vec-simulation", 1);
    private static final long CHECKPOINT_NANOS = 2_000_000_000L;

    private final Plan plan;
    private final @Nullable Path checkpoint;
    private final List<PointState> states;
    private long saved = System.nanoTime();

    /** Takes up the work in the checkpoint, if the file exists. */
    public Simulation(Plan plan, @Nullable Path checkpoint) throws IOException {
        this.plan = plan;
        this.checkpoint = checkpoint;
        states = plan.sweep().streams(plan.spec().code(), plan.seed()).stream()
                .map(stream -> PointState.start(plan, stream))
                .toList();
        if (checkpoint != null && Files.exists(checkpoint)) {
            JsonNode stored = FORMAT.read(checkpoint);
            Json.requireSameSettings(checkpoint, stored.path("settings"), plan.settings());
            for (int i = 0; i < states.size(); i++) {
                states.get(i).restore(stored.path("points").path(i), checkpoint);
            }
        }
    }

    /** Simulates a plan on this machine, without a checkpoint. */
    public static List<Point> of(Plan plan, Hardware hardware) throws IOException {
        Simulation simulation = new Simulation(plan, null);
        try (SegmentRunner runner = SegmentRunner.local(plan.spec(), hardware)) {
            simulation.run(runner, Monitor.SILENT, _ -> {});
        }
        return simulation.points();
    }

    /**
     * Runs to the end, and hands over each point as it ends. However it stops, finished work is in the checkpoint and in
     * {@link #points}.
     *
     * @throws CancellationException if the monitor asks it to stop
     */
    public void run(SegmentRunner runner, Monitor monitor, Consumer<Point> finished) throws IOException {
        try {
            for (PointState state : states) {
                runPoint(state, runner, monitor);
                finished.accept(state.result());
            }
        } finally {
            save();
        }
    }

    private void runPoint(PointState state, SegmentRunner runner, Monitor monitor) throws IOException {
        long words = Segment.BLOCK;
        while (!state.done()) {
            if (monitor.cancelled()) {
                throw new CancellationException(
                        checkpoint == null
                                ? "with --out a simulation can be resumed"
                                : "the same command resumes from " + checkpoint);
            }
            long before = state.total().words();
            long started = System.nanoTime();
            state.advance(runner, words);
            double seconds = (System.nanoTime() - started) / 1e9;
            state.seconds += seconds;
            Tally total = state.total();
            double rate = (total.words() - before) / seconds;
            // Every worker gets a block even if that takes longer than a wave should.
            words = Math.clamp(
                    (long) (rate * runner.waveSeconds()),
                    Math.min(4 * words, (long) runner.width() * Segment.BLOCK / 8),
                    4 * words);
            String status = "%.2f dB: %,d words, %,d errors, %,.0f words/s";
            double db = state.stream.ebn0Db();
            monitor.progress(state.progress(), () -> Text.format(status, db, total.words(), total.wordErrors(), rate));
            if (System.nanoTime() - saved > CHECKPOINT_NANOS) {
                save();
            }
        }
    }

    private void save() throws IOException {
        if (checkpoint != null
                && states.stream().anyMatch(state -> state.total().words() > 0)) {
            ObjectNode root = FORMAT.object();
            root.set("settings", plan.settings());
            root.putArray("points")
                    .addAll(states.stream().map(PointState::toJson).toList());
            Json.write(checkpoint, root);
        }
        saved = System.nanoTime();
    }

    /** The points that have any words. */
    public List<Point> points() {
        return states.stream()
                .filter(state -> state.total().words() > 0)
                .map(PointState::result)
                .toList();
    }
}
