package org.perm2vec.internal.simulate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.option.Options;

/** Runs the points of a plan in turn, in steps, with a checkpoint if it is given a file for one. */
public final class Simulator {
    private static final long CHECKPOINT_NANOS = 2_000_000_000L;

    private final Plan plan;
    private final @Nullable Path checkpoint;
    private final History earlier;
    private final List<PointState> states;
    private long saved = System.nanoTime();

    /** The lowest Eb/N0 so far whose FER is below --min-fer. */
    private double ceilingDb = Double.POSITIVE_INFINITY;

    /** The points that {@link #run} has passed over for that reason. */
    private final Set<PointState> skipped = new HashSet<>();

    /** Takes up the work in the history, and in the checkpoint if the file exists. */
    public Simulator(Plan plan, @Nullable Path checkpoint, History stored) throws IOException {
        this.plan = plan;
        this.checkpoint = checkpoint;
        earlier = checkpoint != null && Files.exists(checkpoint)
                ? stored.plus(CheckpointFile.read(checkpoint, plan))
                : stored;
        states = plan.grid().streams(plan.spec().code(), plan.get(Options.SEED)).stream()
                .map(stream -> PointState.start(plan, stream, earlier))
                .toList();
    }

    /** Simulates a plan on this machine, with a checkpoint if it is given a file for one. */
    public static List<Point> of(Plan plan, Hardware hardware, @Nullable Path checkpoint, Monitor monitor)
            throws IOException {
        Simulator simulation = new Simulator(plan, checkpoint, History.EMPTY);
        try (RangeRunner runner = RangeRunner.local(plan.spec(), hardware)) {
            simulation.run(runner, monitor, _ -> {});
        }
        return simulation.points();
    }

    /**
     * Runs to the end, and hands over each point as it ends. However it stops, finished work is in the checkpoint and
     * in {@link #points}.
     *
     * @return false if it left a point without an estimate, for lack of time
     * @throws CancellationException if the monitor asks it to stop
     */
    public boolean run(RangeRunner runner, Monitor monitor, Consumer<Point> finished) throws IOException {
        try {
            for (PointState state : states) {
                if (state.maxWords == 0) {
                    monitor.note("this job has no words to simulate, since " + Options.MAX_WORDS
                            + " is too small for so many jobs");
                } else if (state.stream.ebn0Db() > ceilingDb) {
                    skipped.add(state);
                } else {
                    runPoint(state, runner, monitor);
                    if (state.stop() == Stop.NOTHING) {
                        continue;
                    }
                    Point point = state.result();
                    finished.accept(point);
                    point.warningIfShortOfMl().ifPresent(monitor::note);
                    point.warningIfInverted().ifPresent(monitor::note);
                    ceilingDb = point.fer().value() < plan.get(Options.MIN_FER) ? point.ebn0Db() : ceilingDb;
                }
            }
        } finally {
            save();
        }
        if (!skipped.isEmpty()) {
            monitor.note(Text.format(
                    "the FER is below " + Options.MIN_FER + " at %s dB, so the higher points are left out", ceilingDb));
        }
        return states.stream().allMatch(state -> skipped.contains(state) || state.stop() != Stop.NOTHING);
    }

    private void runPoint(PointState state, RangeRunner runner, Monitor monitor) throws IOException {
        Deadline deadline = new Deadline(state, monitor);
        Step step = Step.first(plan.spec(), runner);
        while (state.stop() == Stop.NOTHING) {
            if (deadline.isCancelled()) {
                boolean unnamed = OwnWork.isUnnamed(plan.experiment().settings());
                throw new CancellationException(
                        checkpoint == null || unnamed
                                ? "with " + Options.OUT + (unnamed ? " and " + Options.DECODER_NAME : "")
                                        + " a simulation can be resumed"
                                : "the same command resumes from " + checkpoint);
            }
            if (deadline.isOverdue()) {
                monitor.note(Text.format(
                        "warning: " + Options.MAX_SECONDS
                                + " ended %s dB after %,d words, which are too few for an estimate; raise it",
                        state.stream.ebn0Db(),
                        state.total().words()));
                return;
            }
            long before = state.total().words();
            long started = System.nanoTime();
            Step planned = step;
            Stopping.during(deadline::endsTheStep, () -> state.advance(runner, planned.words(), planned.slow()));
            double seconds = (System.nanoTime() - started) / 1e9;
            state.seconds += seconds;
            Tally total = state.total();
            double rate = (total.words() - before) / seconds;
            step = step.next(state, runner, rate);
            String status = "%.2f dB: %,d words, %,d errors, %,.0f/s";
            double db = state.stream.ebn0Db();
            monitor.progress(state.progress(), () -> Text.format(status, db, total.words(), total.wordErrors(), rate));
            if (System.nanoTime() - saved > CHECKPOINT_NANOS) {
                save();
            }
        }
    }

    private void save() throws IOException {
        if (checkpoint != null && !history().snapshots().isEmpty()) {
            CheckpointFile.write(checkpoint, plan, history());
        }
        saved = System.nanoTime();
    }

    /** The earlier work and this. */
    public History history() {
        return earlier.plus(
                new History(states.stream().flatMap(PointState::snapshots).toList()));
    }

    /** The points of the plan that have any words. */
    public List<Point> points() {
        return states.stream()
                .filter(state -> state.total().words() > 0 && !skipped.contains(state))
                .map(PointState::result)
                .toList();
    }
}
