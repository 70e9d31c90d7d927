package org.perm2vec.internal.backend;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Keeps each process of a distributed training to its own GPU. PyTorch calls such a process a rank. Python's
 * StreamDataset sets the rank while it opens its hardware. Unlike --devices, this does not demand a GPU, so a machine
 * without one still uses its CPU.
 */
public final class LocalRank {
    private static final ThreadLocal<Integer> RANK = ThreadLocal.withInitial(() -> -1);

    private LocalRank() {}

    /** Sets the rank of this thread, or -1 for none. */
    public static void set(int rank) {
        RANK.set(rank);
    }

    /** Which of so many GPUs a job takes unless it names some. */
    public static List<Integer> gpus(int count) {
        int rank = RANK.get();
        return rank < 0 ? IntStream.range(0, count).boxed().toList() : List.of(rank % count);
    }
}
