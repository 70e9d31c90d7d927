package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.io.Backup;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.legacy.Corrections;
import org.perm2vec.internal.legacy.StoredWork;
import org.perm2vec.internal.option.ArrayTask;
import org.perm2vec.internal.option.Options;

/** Brings a folder to the state that a plan describes: makes what is missing or damaged, and keeps the rest. */
public final class DatasetWriter {
    /** Separates a dataset's noise from that of a simulation with the same seed, which may be used to judge the model. */
    static final long PURPOSE = 0x64617461L;

    /** The disk space of a shard's entries: in the manifest, in its spare copy, and in a new manifest that is being written. */
    private static final long LISTING_BYTES = 1500;

    /**
     * What a run did.
     *
     * @param shardsWritten the shards made now, and {@code words} their words
     * @param complete whether the whole dataset now exists, other jobs' shards included
     * @param searchesOutOfBudget among the near-ML decisions that were made now
     */
    public record Written(
            int shardsWritten,
            int shardsKept,
            long words,
            double seconds,
            boolean complete,
            long searchesOutOfBudget,
            long labels,
            double labelsPerSecond) {}

    private final DatasetPlan plan;
    private final Path folder;
    private final Monitor monitor;
    private long done;
    private long outOfBudget;
    private boolean complete;

    public DatasetWriter(DatasetPlan plan, Path folder, Monitor monitor) {
        this.plan = plan;
        this.folder = folder;
        this.monitor = monitor;
    }

    public Written write(ArrayTask share, ShardRunner runner) throws IOException {
        int from = share.from(plan.shards());
        int to = share.to(plan.shards());
        OwnWork.requireNameToSplit(plan.settings(), share.count());
        setAsideIfOutdated();
        Inspection found = Inspection.of(plan, folder);
        double size = bytes(IntStream.range(0, plan.shards())) + CodeFiles.bytes(plan.code());
        monitor.note("the dataset takes " + Text.bytes(size) + ": " + Text.count(plan.words(), "word") + " in "
                + Text.count(plan.shards(), "shard"));
        if (from == to) {
            monitor.note("job " + share + " has no shard to make, since there are more jobs than shards; a lower "
                    + Options.SHARD_SIZE + " gives it some");
        }
        Set<Integer> present = new HashSet<>(found.unproven());
        present.addAll(found.manifest().shards.keySet());
        checkSpace(IntStream.range(0, plan.shards()).filter(shard -> !present.contains(shard)));
        Files.createDirectories(folder);
        try (FolderLock lock = new FolderLock(folder, from, to)) {
            lock.withManifest(() -> prepare(from, to, runner));
            List<Integer> missing = missing(from, to);
            checkSpace(missing.stream().mapToInt(Integer::intValue));
            long words = missing.stream().mapToLong(plan::wordsIn).sum();
            long started = System.nanoTime();
            try {
                IntConsumer progress = count -> advance(count, words, started);
                Stopping.during(
                        monitor::cancelled,
                        () -> runner.write(plan, folder, missing, progress, shard -> record(lock, shard)));
            } catch (IOException | UncheckedIOException e) {
                throw new IOException(
                        "cannot write to " + folder + ": "
                                + Objects.requireNonNullElse(e.getCause(), e).getMessage()
                                + "; finished shards are kept, and the same command carries on",
                        e);
            } catch (CancellationException _) {
                lock.withManifest(() -> finish(share));
                throw new CancellationException(kept(folder));
            }
            lock.withManifest(() -> finish(share));
            if (outOfBudget > 0) {
                monitor.note(Decoders.outOfBudget(outOfBudget, words));
            }
            double seconds = (System.nanoTime() - started) / 1e9;
            long labels = words * plan.labelsPerWord();
            return new Written(
                    missing.size(),
                    to - from - missing.size(),
                    words,
                    seconds,
                    complete,
                    outOfBudget,
                    labels,
                    labels / seconds);
        }
    }

    /** Tells a user who stops a run what the folder holds at this moment, and how to go on. */
    public static String kept(Path folder) {
        try {
            if (FolderListing.of(folder).hasShards()) {
                List<Shard> shards = Manifest.read(folder).shards();
                long words = shards.stream().mapToLong(Shard::words).sum();
                if (words > 0) {
                    return folder + " keeps " + Text.count(shards.size(), "finished shard") + " ("
                            + Text.count(words, "word") + "), and the same command carries on";
                }
            }
            return "no shard was finished, so no word is kept; the same command carries on from the start";
        } catch (IOException | BadInputException _) {
            return folder + " is as it was";
        }
    }

    /** Moves a folder aside if another decoder labelled it. In a job array, the first job to get the lock does so, and the others find nothing to move. */
    private void setAsideIfOutdated() throws IOException {
        String reason = otherDecoder().orElse(null);
        if (reason == null) {
            return;
        }
        try (FolderLock lock = new FolderLock(folder, 0, 0)) {
            lock.withManifest(() -> {
                if (otherDecoder().isPresent()) {
                    // If the folder is a link, the new dataset goes where it points, and so stays on that disk.
                    Path real = folder.toRealPath();
                    Path kept = Backup.moveAside(real);
                    Files.createDirectories(real);
                    monitor.note("warning: " + folder + " " + reason + ". It is kept as " + kept
                            + ", and the dataset is made anew");
                }
            });
        } catch (FileSystemException e) {
            throw new BadInputException(
                    folder + " " + reason + ", and cannot be moved aside; choose another " + Options.OUT, e);
        }
    }

    private Optional<String> otherDecoder() throws IOException {
        JsonNode wanted = DatasetPlan.identity(plan.settings());
        if (!wanted.has(Corrections.REVISION) && !OwnWork.isOwn(wanted)) {
            return Optional.empty();
        }
        return Manifest.settingsIn(folder).stream()
                .flatMap(stored -> StoredWork.otherDecoder(DatasetPlan.identity(stored), wanted).stream())
                .findFirst();
    }

    /** Writes the manifest and the code's files unless they are sound, and clears away what a killed run left. */
    private void prepare(int from, int to, ShardRunner runner) throws IOException {
        Inspection found = Inspection.of(plan, folder);
        Manifest manifest = found.manifest();
        Proof proof = new Proof(plan, folder, monitor);
        if (!found.finding().isEmpty()) {
            monitor.note(found.finding());
        }
        if (!found.unproven().isEmpty()) {
            proof.prove(found.unproven(), runner, manifest);
        }
        if (found.stale()) {
            manifest.write();
        }
        proof.clear();
        FolderListing.of(folder).clearTemporaries(from, to);
        if (manifest.files.isEmpty() || !manifest.problems(manifest.files).isEmpty()) {
            manifest.files.putAll(CodeFiles.write(plan.code(), folder));
            manifest.write();
        }
    }

    private List<Integer> missing(int from, int to) throws IOException {
        Manifest manifest = Manifest.read(folder);
        List<Integer> missing = new ArrayList<>();
        for (int index = from; index < to; index++) {
            Shard shard = manifest.shards.get(index);
            List<String> problems = shard == null ? List.of() : manifest.problems(shard.checksums());
            problems.forEach(problem -> monitor.note("repairing: " + problem));
            if (shard == null || !problems.isEmpty()) {
                missing.add(index);
            }
            monitor.progress((double) (index - from) / (to - from), () -> "checking the shards");
        }
        return missing;
    }

    private double bytes(IntStream shards) {
        return shards.mapToDouble(shard -> (double) (plan.bytesIn(shard) + LISTING_BYTES))
                .sum();
    }

    private void checkSpace(IntStream shards) throws IOException {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing)) {
            existing = Objects.requireNonNull(existing.getParent());
        }
        double needed = bytes(shards);
        long free = Files.getFileStore(existing).getUsableSpace()
                + FolderListing.of(folder).temporaryBytes();
        require(
                needed <= free,
                Text.format(
                        "the shards that the whole dataset lacks need %,.1f MB, and the disk of %s has %,.1f MB free; make room or lower "
                                + Options.WORDS,
                        needed / 1e6,
                        folder,
                        free / 1e6));
    }

    private void advance(int count, long words, long started) {
        done += count;
        monitor.progress(
                (double) done / words,
                () -> Text.format(
                        "%,d of %,d words, %,.0f labels/s",
                        done, words, 1e9 * done * plan.labelsPerWord() / (System.nanoTime() - started)));
        Stopping.check();
    }

    /** The manifest is written again each time the journal outgrows it, so all its writes add up to a few times its last size. */
    private void record(FolderLock lock, Shard shard) {
        outOfBudget += shard.searchesOutOfBudget();
        try {
            lock.withManifest(() -> {
                if (new Journal(folder).append(Json.of(shard)) > Files.size(folder.resolve(Manifest.NAME))) {
                    Manifest.read(folder).write();
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes the manifest at the end of a run. In a job array, only the job that completes the dataset does so. */
    private void finish(ArrayTask share) throws IOException {
        Manifest manifest = Manifest.read(folder);
        complete = manifest.isComplete();
        if (complete || share.count() == 1) {
            manifest.write();
        }
    }
}
