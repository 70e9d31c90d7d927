package org.perm2vec.internal.backend.cuda;

import java.util.function.Consumer;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.ReusedInts;
import org.perm2vec.internal.backend.Trials;

/**
 * Receives a list of permutations for each word from kernels. If all fit, they stay on the device for the next kernel.
 */
final class DeviceLists implements Trials.Resident {
    private static final int MAX_ENTRIES = 1 << 24;
    private static final int MAX_STAGED = 1 << 20;

    /** The most entries that one launch may write. */
    final int capacity;

    private final Session session;
    private final CUdeviceptr lists;
    private final Mirror staging;
    private final ReusedInts host = new ReusedInts();
    private int rows;
    private int each;
    private boolean onHost;

    DeviceLists(Session session, long bytes, int leastEntries) {
        this.session = session;
        capacity = Math.clamp(bytes / 4, leastEntries, Math.max(leastEntries, MAX_ENTRIES));
        lists = session.allocate(4L * capacity);
        staging = new Mirror(session, 4L * Math.min(capacity, MAX_STAGED));
    }

    /** Collects new lists, which {@code launches} must {@link #write} in order. */
    Trials collect(int[] words, int rows, int each, Runnable launches) {
        this.rows = rows;
        this.each = each;
        onHost = false;
        launches.run();
        return fits()
                ? Trials.onDevice(words, rows, this, each)
                : Trials.perWord(words, rows, host.of(rows, each), each);
    }

    /** {@code launch} gets the memory for the lists of these rows. */
    void write(int first, int count, Consumer<CUdeviceptr> launch) {
        launch.accept(lists.withByteOffset(fits() ? 4L * first * each : 0));
        if (!fits()) {
            fetch(first * each, count * each);
        }
    }

    private boolean fits() {
        return (long) rows * each <= capacity;
    }

    /** The lists, once they are complete, if they are on that session's GPU. */
    @Nullable
    CUdeviceptr readableBy(Session reader) {
        if (reader.gpu.number != session.gpu.number) {
            return null;
        }
        if (!reader.sharesStream(session)) {
            session.await();
        }
        return lists;
    }

    @Override
    public int[] download() {
        fetch(0, onHost ? 0 : rows * each);
        onHost = true;
        return host.of(rows, each);
    }

    private void fetch(int at, int entries) {
        for (int done = 0; done < entries; done += MAX_STAGED) {
            int count = Math.min(MAX_STAGED, entries - done);
            staging.download(lists.withByteOffset(4L * done), 4L * count)
                    .asIntBuffer()
                    .get(host.of(rows, each), at + done, count);
        }
    }
}
