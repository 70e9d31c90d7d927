package org.perm2vec.internal.backend;

import java.util.List;
import java.util.Optional;

/** What a back end and a scorer have in common: how they describe their hardware. */
public interface Device {
    /** As --backend or --scorer spells it. */
    String name();

    /** The hardware, in one line. */
    String describe();

    /** The libraries that it runs on, such as "NVRTC 13.0". */
    default List<String> versions() {
        return List.of();
    }

    /** What its user should know, such as a card that was left out. */
    default List<String> notes() {
        return List.of();
    }

    default Optional<DeviceClock> clock() {
        return Optional.empty();
    }

    /** About how many (word, permutation) pairs one call should carry to make its overhead small. */
    default int batchPairs() {
        return 1 << 16;
    }
}
