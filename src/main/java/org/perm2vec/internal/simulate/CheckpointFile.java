package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.io.Backup;
import org.perm2vec.internal.io.Format;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.legacy.EarlierFormats;
import org.perm2vec.internal.legacy.StoredWork;

/** The {@link History} of a simulation that has not ended. */
public final class CheckpointFile {
    private static final Format FORMAT = new Format("perm2vec-simulation", 2);

    private CheckpointFile() {}

    static void write(Path file, Plan plan, History history) throws IOException {
        ObjectNode root = FORMAT.object().set("settings", plan.experiment().settings());
        Json.write(file, root.set("state", Json.value(history.snapshots())));
    }

    /** Moves away a checkpoint whose decoder may not be this experiment's, or that no run could ever carry on. */
    public static void setAsideIfOutdated(Path file, Plan plan, Monitor monitor) throws IOException {
        for (JsonNode stored : StoredWork.settingsIn(file)) {
            Optional<String> reason = OwnWork.isUnnamed(stored)
                    ? Optional.of(OwnWork.reason(stored))
                    : plan.experiment().otherDecoder(stored);
            if (reason.isPresent()) {
                monitor.note("warning: " + file + " " + reason.get() + ". Its counts are not used, and it is kept as "
                        + Backup.moveAside(file));
            }
        }
    }

    /** Refuses the checkpoint of another experiment. */
    static History read(Path file, Plan plan) throws IOException {
        JsonNode root = FORMAT.read(file);
        Json.requireSameSettings(
                file,
                Experiment.identity(root.path("settings")),
                Experiment.identity(plan.experiment().settings()));
        String damaged = file + " is damaged; delete it to start again";
        JsonNode state = root.path("format_version").asInt() == 1
                ? EarlierFormats.stateOf(
                        root, plan.spec().boundsMl(), errors -> 1 / StratifiedPoint.width(errors), damaged)
                : root.path("state");
        return History.fromJson(state, plan.experiment(), damaged);
    }
}
