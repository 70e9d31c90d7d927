package org.perm2vec.internal.backend.cuda;

import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.backend.DeviceClock;
import org.perm2vec.internal.backend.ScorerBackend;

/** What the kinds of scorer on a fleet of GPUs have in common. */
interface GpuScorers extends ScorerBackend {
    Fleet fleet();

    @Override
    default String describe() {
        return name() + " " + fleet().gpus();
    }

    @Override
    default List<String> versions() {
        return fleet().versions();
    }

    @Override
    default List<String> notes() {
        return fleet().skipped();
    }

    @Override
    default Optional<DeviceClock> clock() {
        return Optional.of(Events::time);
    }

    @Override
    default int batchPairs() {
        return CudaBackend.MAX_PAIRS;
    }

    @Override
    default boolean readsGpuWords() {
        return true;
    }
}
