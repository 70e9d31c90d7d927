package org.perm2vec.internal.backend.cuda;

import java.util.List;
import org.perm2vec.internal.backend.Trials;

/** A slice of {@link Trials} on the device. */
final class DeviceTrials {

    final Mirror words;
    final Mirror chosen;
    private final int rowCapacity;
    private final int pairCapacity;

    /** One slice's work. */
    interface Slice {
        void run(int first, int rows);
    }

    DeviceTrials(Session session, int rowCapacity, int pairCapacity) {
        this.rowCapacity = rowCapacity;
        this.pairCapacity = pairCapacity;
        words = new Mirror(session, 4L * rowCapacity);
        chosen = new Mirror(session, 4L * pairCapacity);
    }

    /** The pairs that fit a budget, and at least one whole row. */
    static int pairsWithin(long budget, long bytesPerPair, int row) {
        return Math.clamp(budget / bytesPerPair, row, Math.max(row, CudaBackend.MAX_PAIRS));
    }

    /** The kernel arguments that describe a slice's pairs: chosen, shared, each and pairs. */
    List<Object> pairs(Trials trials, int rows) {
        return List.of(chosen, trials.shared(), trials.each(), rows * trials.each());
    }

    /** Uploads the permutations of each slice of rows in turn, and runs it. The slice uploads its own words. */
    void forEach(Trials trials, Slice slice) {
        int step = Math.min(rowCapacity, pairCapacity / trials.each());
        if (step == 0) {
            throw new IllegalArgumentException("a row of " + trials.each() + " trials does not fit the device buffers");
        }
        for (int first = 0; first < trials.rows(); first += step) {
            int rows = Math.min(step, trials.rows() - first);
            if (!trials.shared()) {
                chosen.upload(trials.permutations(), first * trials.each(), rows * trials.each());
            } else if (first == 0) {
                chosen.upload(trials.permutations(), 0, trials.each());
            }
            slice.run(first, rows);
        }
    }
}
