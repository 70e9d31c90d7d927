package org.perm2vec.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.Device;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.hardware.HardwareChoice;
import org.perm2vec.internal.hardware.HardwareChoice.BackendName;
import org.perm2vec.internal.hardware.HardwareChoice.ScorerName;

/**
 * The back ends and scorers that {@code verify} and {@code bench} cover: all that can run, unless the user names one.
 *
 * @param skipped a line for each that cannot run, with the reason
 */
record Available(List<Backend> backends, List<ScorerBackend> scorers, List<String> skipped) {
    static Available find(HardwareChoice choice) {
        Available found = new Available(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (BackendName name : List.of(BackendName.CPU, BackendName.CUDA)) {
            found.add(found.backends, name, choice.backend(), () -> choice.backendNamed(name, Demand.ENDLESS));
        }
        for (ScorerName name : List.of(ScorerName.CPU, ScorerName.CUBLAS, ScorerName.TORNADO)) {
            found.add(found.scorers, name, choice.scorer(), () -> choice.scorerNamed(name, Demand.ENDLESS));
        }
        found.devices().flatMap(device -> device.notes().stream()).distinct().forEach(found.skipped::add);
        return found;
    }

    Stream<Device> devices() {
        return Stream.concat(backends.stream(), scorers.stream());
    }

    private <T, E extends Enum<E>> void add(List<T> list, E name, E wanted, Supplier<T> open) {
        if (name == wanted) {
            list.add(open.get());
        } else if (Names.of(wanted).equals("auto")) {
            try {
                list.add(open.get());
            } catch (UnavailableException e) {
                skipped.add(e.getMessage());
            }
        }
    }
}
