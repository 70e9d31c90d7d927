package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.base.ArrayTask;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.AffineGroup;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.NpyWriter;

/** Brings a folder to the state that a plan describes: makes what is missing or damaged, and keeps the rest. */
public final class DatasetWriter {
    /** Separates a dataset's noise from that of a simulation with the same seed, which may be used to judge the model. */
    static final long PURPOSE = 0x64617461L;

    private static final Pattern SHARD_TEMPORARY = Pattern.compile("\\.[a-z0-9]+-(\\d{5})\\.npy\\..*");
    private static final long SPARE_BYTES = 1 << 16;

    /**
     * What a run did.
     *
     * @param shardsWritten the shards made now, and {@code words} their words
     * @param complete whether the whole dataset now exists, other jobs' shards included
     */
    public record Summary(int shardsWritten, int shardsKept, long words, double seconds, boolean complete) {}

    private final DatasetPlan plan;
    private final Path folder;
    private final Monitor monitor;
    private long done;

    public DatasetWriter(DatasetPlan plan, Path folder, Monitor monitor) {
        this.plan = plan;
        this.folder = folder;
        this.monitor = monitor;
    }

    public Summary write(ArrayTask share, ShardRunner runner) throws IOException {
        int from = share.from(plan.shards());
        int to = share.to(plan.shards());
        if (!inspect()) {
            checkSpace(IntStream.range(from, to).boxed().toList());
        }
        Files.createDirectories(folder);
        try (FolderLock lock = new FolderLock(folder, from, to)) {
            lock.withManifest(() -> prepare(from, to));
            List<Integer> missing = missing(from, to);
            checkSpace(missing);
            long words = missing.stream().mapToLong(plan::wordsIn).sum();
            long started = System.nanoTime();
            try {
                runner.write(
                        plan, folder, missing, count -> advance(count, words, started), shard -> record(lock, shard));
            } catch (IOException | UncheckedIOException e) {
                throw new IOException(
                        "cannot write to " + folder + ": "
                                + Objects.requireNonNullElse(e.getCause(), e).getMessage()
                                + "; finished shards are kept, and the same command carries on",
                        e);
            }
            double seconds = (System.nanoTime() - started) / 1e9;
            boolean complete = Manifest.read(folder).shards.size() == plan.shards();
            return new Summary(missing.size(), to - from - missing.size(), words, seconds, complete);
        }
    }

    /** Refuses a folder that holds anything else, without touching it. Returns whether the dataset has been started. */
    private boolean inspect() throws IOException {
        if (!Files.exists(folder)) {
            return false;
        }
        require(Files.isDirectory(folder), folder + " is a file, and a dataset is a folder; choose another --out");
        // Listed first: another job may start the dataset at any moment, and its manifest comes before all its other
        // files.
        boolean occupied = names().stream()
                .anyMatch(name -> !name.equals(FolderLock.NAME)
                        && !name.endsWith(AtomicFile.SUFFIX)
                        && !name.equals("lost+found"));
        if (!Files.exists(folder.resolve(Manifest.NAME))) {
            require(!occupied, folder + " is not empty and has no " + Manifest.NAME + "; choose another --out");
            return false;
        }
        String difference = Json.difference(Manifest.read(folder).settings(), plan.settings());
        require(
                difference == null,
                folder + " holds a dataset with other settings (" + difference
                        + "); repeat its command, or choose another --out");
        return true;
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> String.valueOf(file.getFileName())).toList();
        }
    }

    /** Writes the manifest and the code's files unless they are sound, and clears away what a killed run left. */
    private void prepare(int from, int to) throws IOException {
        Code code = plan.code();
        if (!inspect()) {
            new Manifest(folder, code.name(), code.matrix(), plan.settings()).write();
        }
        for (String name : names()) {
            Matcher shard = SHARD_TEMPORARY.matcher(name);
            boolean foreign = shard.matches()
                    && (Integer.parseInt(shard.group(1)) < from || Integer.parseInt(shard.group(1)) >= to);
            if (name.startsWith(".") && name.endsWith(AtomicFile.SUFFIX) && !foreign) {
                Files.deleteIfExists(folder.resolve(name));
            }
        }
        Manifest manifest = Manifest.read(folder);
        if (manifest.problems(manifest.files).isEmpty()) {
            return;
        }
        try (NpyWriter h = new NpyWriter(
                folder.resolve(Manifest.MATRIX), NpyWriter.UINT8, code.h().rows(), code.n())) {
            for (int r = 0; r < code.h().rows(); r++) {
                h.write(code.h().denseRow(r));
            }
            manifest.files.put(Manifest.MATRIX, h.commit());
        }
        writeGroup(code.permutations(), manifest);
        manifest.write();
    }

    /** A table, or the field elements from which the affine group is computed. */
    private void writeGroup(Group group, Manifest manifest) throws IOException {
        if (group instanceof AffineGroup affine) {
            try (NpyWriter elements = new NpyWriter(folder.resolve(Manifest.ELEMENTS), NpyWriter.INT32, group.n())) {
                elements.write(
                        IntStream.range(0, group.n()).map(affine::element).toArray());
                manifest.files.put(Manifest.ELEMENTS, elements.commit());
            }
            return;
        }
        try (NpyWriter table =
                new NpyWriter(folder.resolve(Manifest.PERMUTATIONS), NpyWriter.INT32, group.count(), group.n())) {
            for (int p = 0; p < group.count(); p++) {
                table.write(group.get(p));
            }
            manifest.files.put(Manifest.PERMUTATIONS, table.commit());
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
            monitor.progress((double) (index - from) / (to - from), () -> "checking the shards in " + folder);
        }
        return missing;
    }

    private void checkSpace(List<Integer> shards) throws IOException {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing)) {
            existing = Objects.requireNonNull(existing.getParent());
        }
        long needed = shards.stream().mapToLong(plan::bytesIn).sum() + SPARE_BYTES;
        long free = Files.getFileStore(existing).getUsableSpace();
        require(
                shards.isEmpty() || needed <= free,
                Text.format(
                        "the shards need %,.1f MB, and the disk of %s has %,.1f MB free; make room or lower --words",
                        needed / 1e6, folder, free / 1e6));
    }

    private void advance(int count, long words, long started) {
        done += count;
        monitor.progress(
                (double) done / words,
                () -> Text.format(
                        "%,d of %,d words, %,.0f labels/s",
                        done, words, 1e9 * done * plan.labelsPerWord() / (System.nanoTime() - started)));
        if (monitor.cancelled()) {
            throw new CancellationException(
                    "finished shards are kept in " + folder + ", and the same command carries on");
        }
    }

    private void record(FolderLock lock, Shard shard) {
        try {
            lock.withManifest(() -> {
                Manifest manifest = Manifest.read(folder);
                manifest.shards.put(shard.index(), shard);
                manifest.write();
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
