package org.perm2vec.internal.backend;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Keeps one of the processes of a distributed training, a rank, to its own GPU. Python's StreamDataset sets it while it opens its hardware. It is no
 * choice of the user's, so a machine without a GPU still uses its CPU.
 */
public final class LocalRank {
    private static final ThreadLocal<Integer> RANK = ThreadLocal.withInitial(() -> -1);

    private LocalRank() {}

    /** For this thread; -1 for none. */
    public static void set(int rank) {
        RANK.set(rank);
    }

    /** Which of so many GPUs a job takes unless it names some. */
    public static List<Integer> gpus(int count) {
        int rank = RANK.get();
        return rank < 0 ? IntStream.range(0, count).boxed().toList() : List.of(rank % count);
    }
}
