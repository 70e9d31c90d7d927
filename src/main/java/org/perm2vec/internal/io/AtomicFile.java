package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.perm2vec.internal.base.BadInputException;

/** A file that is written under a temporary name and appears whole on {@link #commit}, or not at all. */
public final class AtomicFile implements Closeable {
    public static final String SUFFIX = ".partial";
    private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

    private final Path target;
    private final Path temporary;
    private final FileChannel channel;

    /** Also clears away the temporary files that killed writers of this file left. */
    public AtomicFile(Path file) throws IOException {
        this(file, true);
    }

    /**
     * With {@code clear}, it clears away abandoned temporary files. That lists the folder, so a writer of many files
     * does it itself, once.
     */
    AtomicFile(Path file, boolean clear) throws IOException {
        checkWritable(file);
        // A symbolic link stays a link: the file behind it is the one replaced.
        target = behindLinks(file);
        if (clear) {
            clearAbandoned(target);
        }
        Path name;
        FileChannel opened;
        do {
            name = target.resolveSibling("." + target.getFileName() + "."
                    + Long.toHexString(ThreadLocalRandom.current().nextLong()) + SUFFIX);
            UNFINISHED.add(name);
            opened = FileChannel.open(name, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } while (clear && !claim(name, opened));
        temporary = name;
        channel = opened;
    }

    /**
     * Takes the lock that tells other processes that this writer is alive. Closing the channel releases the lock. Until
     * the lock is taken, another process may clear the new file away. If one did, this gives the file up and returns
     * false.
     */
    private static boolean claim(Path name, FileChannel channel) throws IOException {
        try {
            var _ = channel.lock();
        } catch (IOException _) {
            // Where files cannot be locked, none is cleared.
            return true;
        }
        if (!Files.notExists(name)) {
            return true;
        }
        channel.close();
        UNFINISHED.remove(name);
        return false;
    }

    private static boolean tryLock(FileChannel channel) {
        try {
            return channel.tryLock() != null;
        } catch (IOException | OverlappingFileLockException _) {
            return false;
        }
    }

    private static void clearAbandoned(Path target) {
        Pattern names = Pattern.compile(
                Pattern.quote("." + target.getFileName() + ".") + "[0-9a-f]{1,16}" + Pattern.quote(SUFFIX));
        DirectoryStream.Filter<Path> left =
                path -> names.matcher(String.valueOf(path.getFileName())).matches() && !UNFINISHED.contains(path);
        try (DirectoryStream<Path> found = Files.newDirectoryStream(Objects.requireNonNull(target.getParent()), left)) {
            for (Path path : found) {
                try (FileChannel other = FileChannel.open(path, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
                    if (tryLock(other)) {
                        Files.delete(path);
                    }
                }
            }
        } catch (IOException | DirectoryIteratorException _) {
            // What cannot be cleared does no harm to the new file.
        }
    }

    private static Path behindLinks(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException _) {
            return file.toAbsolutePath();
        }
    }

    /** Lets a long job fail before it starts if its output cannot be written. */
    public static void checkWritable(Path file) {
        Path folder = behindLinks(file).getParent();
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
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        channel.close();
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
