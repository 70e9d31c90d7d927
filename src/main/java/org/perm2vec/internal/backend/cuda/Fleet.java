package org.perm2vec.internal.backend.cuda;

import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.DeviceException;

/**
 * The GPUs of a job, and how much of each it takes. Worker w has GPU w modulo their number.
 *
 * @param skipped a line for each GPU that was left out
 */
record Fleet(List<Gpu> gpus, List<String> skipped, Demand demand) {
    private static final int SMALL_JOB = 4096;
    private static final int MOST_WORKERS_EACH = 4;
    private static final long MOST_BYTES = 1L << 30;
    private static final long LEAST_BYTES = 1 << 19;
    private static final long BYTES_FOR_A_WORD = 1 << 16;

    static boolean isSmall(Demand demand) {
        return demand.words() <= SMALL_JOB;
    }

    /** At least two to a GPU, so that one can compute while the other copies, searches or writes. */
    int workers() {
        return isSmall(demand) ? 1 : gpus.size() * Math.clamp(demand.threads() / gpus.size(), 2, MOST_WORKERS_EACH);
    }

    Gpu of(int worker) {
        return gpus.get(worker % gpus.size());
    }

    /**
     * Opens something whose buffers fit a budget in bytes: a share of the free memory at first, and half as much after each time that
     * memory runs out. Its session shares the stream of {@code parent}, if there is one.
     */
    <T> T withinMemory(Gpu gpu, @Nullable Session parent, BiFunction<Session, Long, T> open) {
        long wanted = isSmall(demand) ? LEAST_BYTES + demand.words() * BYTES_FOR_A_WORD : MOST_BYTES;
        // Each of a GPU's workers has a batch, its BP and up to two scorers.
        for (long budget = Math.min(wanted, gpu.freeMemory() / Math.max(8, 4 * workers() / gpus.size()));
                ;
                budget /= 2) {
            Session session = new Session(gpu, parent);
            try {
                return open.apply(session, budget);
            } catch (RuntimeException e) {
                try {
                    session.close();
                } catch (DeviceException also) {
                    e.addSuppressed(also);
                }
                if (!(e instanceof Cuda.OutOfMemory full)) {
                    throw e;
                }
                if (budget == 0) {
                    String cause = full.onHost
                            ? "the host cannot pin memory for even one word; free some RAM, or raise 'ulimit -l': "
                            : gpu + " has too little free memory for even one word: ";
                    throw new DeviceException(cause + e.getMessage(), e);
                }
            }
        }
    }
}
