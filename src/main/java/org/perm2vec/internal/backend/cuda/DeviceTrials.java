package org.perm2vec.internal.backend.cuda;

import java.nio.IntBuffer;
import java.util.List;
import java.util.function.Consumer;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.Trials;

/**
 * Brings {@link Trials} to the device, unless their lists are there already, and cuts them into slices of whole rows.
 */
final class DeviceTrials {
    private final Session session;
    private final Mirror words;
    private final Mirror chosen;
    private final int rowCapacity;
    private final int pairCapacity;

    /** Some rows of the trials, from row {@code first} on. */
    record Slice(int first, int rows, CUdeviceptr words, CUdeviceptr chosen, boolean shared, int each) {
        int pairs() {
            return rows * each;
        }

        /** The kernel arguments chosen, shared and each. */
        List<Object> lists() {
            return List.of(chosen, shared, each);
        }
    }

    /**
     * Uploads whatever else a kernel needs of some rows, and returns the numbers that it should know their words by.
     */
    interface Numbering {
        IntBuffer of(int first, int rows);
    }

    DeviceTrials(Session session, int rowCapacity, int pairCapacity) {
        this.session = session;
        this.rowCapacity = rowCapacity;
        this.pairCapacity = pairCapacity;
        words = new Mirror(session, 4L * rowCapacity);
        chosen = new Mirror(session, 4L * pairCapacity);
    }

    /** The pairs that fit a budget, and at least one whole row. */
    static int pairsWithin(long budget, long bytesPerPair, int row) {
        return Math.clamp(budget / bytesPerPair, row, Math.max(row, CudaBackend.MAX_PAIRS));
    }

    void forEach(Trials trials, Consumer<Slice> work) {
        forEach(trials, (first, rows) -> IntBuffer.wrap(trials.words(), first, rows), work);
    }

    /** Each upload covers many slices, since a buffer can be filled again only after a wait. */
    void forEach(Trials trials, Numbering numbers, Consumer<Slice> work) {
        int each = trials.each();
        int step = Math.min(rowCapacity, pairCapacity / each);
        if (step == 0) {
            throw new IllegalArgumentException("a row of " + each + " trials does not fit the device buffers");
        }
        CUdeviceptr resident = trials.resident() instanceof DeviceLists lists ? lists.readableBy(session) : null;
        int uploaded = trials.shared() || resident != null ? rowCapacity : step;
        for (int start = 0; start < trials.rows(); start += uploaded) {
            int count = Math.min(uploaded, trials.rows() - start);
            IntBuffer listed = numbers.of(start, count);
            words.upload(4L * count, bytes -> bytes.asIntBuffer().put(listed));
            if (resident == null && (start == 0 || !trials.shared())) {
                chosen.upload(trials.permutations(), start * each, trials.shared() ? each : count * each);
            }
            for (int done = 0; done < count; done += step) {
                CUdeviceptr lists =
                        resident != null ? resident.withByteOffset(4L * (start + done) * each) : chosen.device();
                CUdeviceptr rows = words.device().withByteOffset(4L * done);
                work.accept(new Slice(start + done, Math.min(step, count - done), rows, lists, trials.shared(), each));
            }
        }
    }
}
