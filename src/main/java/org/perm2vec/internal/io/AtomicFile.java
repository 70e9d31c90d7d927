package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.perm2vec.internal.base.BadInputException;

/** A file that is written under a temporary name and appears whole on {@link #commit}, or not at all. */
public final class AtomicFile implements Closeable {
    public static final String SUFFIX = ".partial";
    private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

    private final Path target;
    private final Path temporary;
    private final FileChannel channel;

    public AtomicFile(Path file) throws IOException {
        checkWritable(file);
        // A symbolic link stays a link: the file behind it is the one replaced.
        target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        temporary = target.resolveSibling("." + target.getFileName() + "."
                + Long.toHexString(ThreadLocalRandom.current().nextLong()) + SUFFIX);
        UNFINISHED.add(temporary);
        channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    /** Lets a long job fail before it starts if its output cannot be written. */
    public static void checkWritable(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new BadInputException("cannot write " + file + ": it is "
                    + (Files.isDirectory(file) ? "a folder" : "not a regular file"));
        }
        if (folder == null || !Files.isDirectory(folder)) {
            throw new BadInputException("cannot write " + file + ": the folder " + folder + " does not exist");
        }
        require(Files.isWritable(folder), "cannot write " + file + ": no permission to write in " + folder);
    }

    /** Where a job that ends in this file keeps its unfinished work. */
    public static Path checkpointOf(Path file) {
        return file.resolveSibling(file.getFileName() + ".checkpoint");
    }

    public static void write(Path file, byte[] bytes) throws IOException {
        try (AtomicFile out = new AtomicFile(file)) {
            out.write(ByteBuffer.wrap(bytes));
            out.commit();
        }
    }

    public void write(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    /** Overwrites the first bytes, for a header whose counts are known only at the end. */
    public void rewriteStart(byte[] bytes) throws IOException {
        long end = channel.position();
        channel.position(0);
        write(ByteBuffer.wrap(bytes));
        channel.position(end);
    }

    public void commit() throws IOException {
        channel.force(false);
        channel.close();
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        channel.close();
        Files.deleteIfExists(temporary);
        UNFINISHED.remove(temporary);
    }

    /** Deletes the temporary files of this process, as it ends. */
    public static void discardUnfinished() {
        UNFINISHED.forEach(path -> path.toFile().delete());
    }
}
