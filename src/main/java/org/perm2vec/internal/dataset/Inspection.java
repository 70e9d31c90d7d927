package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.option.Options;

/**
 * How much of a plan's dataset a folder holds. Looking changes nothing.
 *
 * @param manifest what the manifest should say, as far as is known
 * @param stale whether the stored manifest differs, and must be written again
 * @param unproven shards that may be the plan's, but are listed nowhere
 * @param finding what the user should be told, or ""
 */
record Inspection(Manifest manifest, boolean stale, List<Integer> unproven, String finding) {
    /** Refuses a folder that holds anything else. */
    static Inspection of(DatasetPlan plan, Path folder) throws IOException {
        // Another job may start the dataset at any moment, and it writes the manifest before any other file.
        // So the folder is listed first: if the listing shows a file, the manifest can then be read.
        FolderListing contents = FolderListing.of(folder);
        Manifest fresh = new Manifest(folder, plan.code().name(), plan.code().matrix(), plan.settings());
        if (contents.isEmpty()) {
            return new Inspection(fresh, true, List.of(), "");
        }
        Optional<Manifest> stored = Optional.empty();
        String fault = folder.resolve(Manifest.NAME) + " is damaged";
        try {
            stored = Optional.of(Manifest.read(folder));
        } catch (Manifest.Unreadable e) {
            fault = String.valueOf(e.getMessage());
        }
        if (stored.isPresent() && conflict(stored.get(), plan) == null) {
            long had = stored.get().words();
            boolean grows = had < plan.words();
            return new Inspection(
                    stored.get().under(plan),
                    grows,
                    List.of(),
                    grows ? Text.format("growing %s from %,d to %,d words", folder, had, plan.words()) : "");
        }
        Optional<Manifest> spare = Manifest.spare(folder);
        boolean begun =
                !contents.hasShards() && stored.isEmpty() && contents.names().contains(CodeFiles.MATRIX);
        boolean wouldShrink = stored.isPresent()
                && stored.get().words() > plan.words()
                && spare.isPresent()
                && DatasetPlan.difference(stored.get().settings(), spare.get().settings()) == null;
        if (spare.isPresent() && !wouldShrink && (begun || spare.get().hasSoundShard())) {
            requireNoConflict(
                    folder,
                    stored.isPresent() && conflict(spare.get(), plan) != null ? stored.get() : spare.get(),
                    plan);
            return new Inspection(
                    spare.get().under(plan),
                    true,
                    List.of(),
                    "repairing: " + fault + "; its spare copy matches the shards");
        }
        if (stored.isPresent()) {
            requireNoConflict(folder, stored.get(), plan);
        }
        require(
                contents.hasShards(),
                folder + " is not empty and has no usable " + Manifest.NAME + "; choose another " + Options.OUT);
        return new Inspection(
                fresh, true, new Proof(plan, folder, Monitor.SILENT).candidates(contents), "repairing: " + fault);
    }

    /** Why the plan is neither the stored dataset nor a larger one, or null. */
    private static @Nullable String conflict(Manifest stored, DatasetPlan plan) {
        String difference = DatasetPlan.difference(stored.settings(), plan.settings());
        return difference == null && stored.words() > plan.words()
                ? "words is " + stored.words() + " there and " + plan.words() + " here, and a dataset can only grow"
                : difference;
    }

    private static void requireNoConflict(Path folder, Manifest stored, DatasetPlan plan) {
        String conflict = conflict(stored, plan);
        require(
                conflict == null,
                folder + " holds a dataset with other settings (" + conflict
                        + "); repeat its command, or choose another " + Options.OUT);
    }
}
