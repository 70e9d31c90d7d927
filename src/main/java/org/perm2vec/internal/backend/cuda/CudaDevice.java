package org.perm2vec.internal.backend.cuda;

import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.backend.Device;
import org.perm2vec.internal.backend.DeviceClock;

/** What BP and scoring on a {@link Fleet} have in common. */
interface CudaDevice extends Device {
    Fleet fleet();

    @Override
    default String describe() {
        return name() + " " + fleet().gpus();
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
}
