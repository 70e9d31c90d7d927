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
 * @param versions those of the driver and the compilers
 */
record Fleet(List<Gpu> gpus, List<String> skipped, List<String> versions, Demand demand) {
    private static final int SMALL_JOB = 4096;
    private static final long MOST_BYTES = 1L << 30;
    /** The budgets of a GPU's workers come to no more than this, since much of each is pinned on the host too. */
    private static final long MOST_BYTES_FOR_A_GPU = 4L << 30;

    private static final long LEAST_BYTES = 1 << 19;
    private static final long BYTES_FOR_A_WORD = 1 << 16;

    static boolean isSmall(Demand demand) {
        return demand.words() <= SMALL_JOB;
    }

    /**
     * The workers: one for each thread, and a spare one for each GPU. The spare one's batch is on the device while the
     * others search or write.
     */
    int workers() {
        return isSmall(demand) ? 1 : gpus.size() * (Math.ceilDiv(demand.threads(), gpus.size()) + 1);
    }

    Gpu of(int worker) {
        return gpus.get(worker % gpus.size());
    }

    /**
     * Opens something whose buffers fit a budget in bytes: a share of the free memory at first, and half as much after
     * each time that memory runs out. Its session shares the stream of {@code parent}, if there is one.
     */
    <T> T withinMemory(Gpu gpu, @Nullable Session parent, BiFunction<Session, Long, T> open) {
        int sharers = Math.max(2, workers() / gpus.size());
        long wanted = isSmall(demand)
                ? LEAST_BYTES + demand.words() * BYTES_FOR_A_WORD
                : Math.min(MOST_BYTES, MOST_BYTES_FOR_A_GPU / sharers);
        // Each of a GPU's workers has a batch, its decoder's kernel and up to two scorers.
        for (long budget = Math.min(wanted, gpu.freeMemory() / (4L * sharers)); ; budget /= 2) {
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
