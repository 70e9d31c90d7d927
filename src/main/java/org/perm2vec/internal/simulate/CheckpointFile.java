package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.base.ArrayTask;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.io.Backup;
import org.perm2vec.internal.io.Format;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.io.StoredWork;

/** The {@link Ledger} of a simulation that has not ended. */
public final class CheckpointFile {
    private static final Format FORMAT = new Format("perm2vec-simulation", 2);

    private CheckpointFile() {}

    static void write(Path file, Plan plan, Ledger ledger) throws IOException {
        ObjectNode root = FORMAT.object();
        root.set("settings", plan.settings());
        ledger.addTo(root);
        Json.write(file, root);
    }

    /** Moves away a checkpoint that holds this experiment with a decoder that has since been corrected. */
    public static void setAsideIfCorrected(Path file, Plan plan, Monitor monitor) throws IOException {
        if (StoredWork.settingsIn(file).stream()
                .anyMatch(stored -> Experiment.predatesCorrection(stored, plan.settings()))) {
            monitor.note("warning: " + file + " " + Settings.CORRECTED + ". Its counts are not used, and it is kept as "
                    + Backup.moveAside(file));
        }
    }

    /** Refuses the checkpoint of another experiment. */
    static Ledger read(Path file, Plan plan) throws IOException {
        JsonNode root = FORMAT.read(file);
        Json.requireSameSettings(
                file, Experiment.identity(root.path("settings")), Experiment.identity(plan.settings()));
        String damaged = file + " is damaged; delete it to start again";
        return root.path("format_version").asInt() == 1
                ? migrate(root, plan, damaged)
                : Ledger.fromJson(root.path("state"), plan.experiment(), damaged);
    }

    /** Version 1 also counted the errors of maximum likelihood after the algebraic decoder, and never showed them. */
    private static Tally asCountedNow(Tally old, Plan plan) {
        return plan.spec().boundsMl() || !old.isSound()
                ? old
                : new Tally(
                        old.words(),
                        old.wordErrors(),
                        old.bitErrors(),
                        old.squaredBitErrors(),
                        old.infoBitErrors(),
                        0,
                        old.runs());
    }

    /** Version 1 has one state for each Eb/N0 of its settings, and only its budget says how it got there. */
    private static Ledger migrate(JsonNode root, Plan plan, String damaged) {
        JsonNode settings = root.path("settings");
        long errors = settings.path("errors").asLong();
        long maxWords = settings.path("max_words").asLong();
        require(errors >= 1 && maxWords >= 1, damaged);
        boolean plain = plan.sampling() == Sampling.PLAIN;
        List<Snapshot> snapshots = new ArrayList<>();
        for (int i = 0; i < settings.path("ebn0_db").size(); i++) {
            JsonNode point = root.path("points").path(i);
            List<Snapshot.Stratum> strata = point.path("strata")
                    .valueStream()
                    .map(node -> new Snapshot.Stratum(
                            node.path("stratum").asInt(-1),
                            node.path("target").asLong(),
                            asCountedNow(Json.to(Tally.class, node, damaged), plan)))
                    .toList();
            double db = Math.round(settings.path("ebn0_db").path(i).asDouble() * 1e6) / 1e6;
            long seen =
                    strata.stream().mapToLong(one -> one.counts().wordErrors()).sum();
            long committed = strata.stream().mapToLong(Snapshot.Stratum::target).sum();
            double passed = plain ? Math.min(seen, errors - 1) : Math.nextDown(1 / StratifiedPoint.width(errors));
            long cutAt = !plain && committed >= maxWords ? maxWords : 0;
            snapshots.add(new Snapshot(
                    db,
                    ArrayTask.WHOLE.toString(),
                    passed,
                    cutAt,
                    point.path("seconds").asDouble(),
                    strata));
            require(snapshots.getLast().isSound(plan.experiment().strata()), damaged);
        }
        return new Ledger(snapshots);
    }
}
