package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.perm2vec.internal.option.Options;

/**
 * Keeps writers of one dataset apart, with byte-range locks on one file: byte 0 guards the manifest, and byte 1 + s guards
 * shard s. The operating system drops them when a process dies, so a killed run leaves nothing to clear.
 */
final class FolderLock implements Closeable {
    static final String NAME = ".lock";
    /** Closing any channel to a file drops all of a process's locks on it, so each folder is opened once. */
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel channel;

    /** An action on the folder. */
    interface Action {
        void run() throws IOException;
    }

    /** Claims the shards from {@code from} to before {@code to}. */
    FolderLock(Path path, int from, int to) throws IOException {
        folder = path.toRealPath();
        String busy = "another process is writing the same shards of " + path
                + "; wait for it, or give each job its own " + Options.SHARD.with("I/N");
        require(OPEN.add(folder), busy);
        try {
            channel = FileChannel.open(folder.resolve(NAME), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            OPEN.remove(folder);
            throw e;
        }
        try {
            require(from == to || channel.tryLock(1L + from, (long) to - from, false) != null, busy);
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Runs an action while no other writer touches the manifest. */
    void withManifest(Action action) throws IOException {
        try (FileLock _ = channel.lock(0, 1, false)) {
            action.run();
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
        OPEN.remove(folder);
    }
}
