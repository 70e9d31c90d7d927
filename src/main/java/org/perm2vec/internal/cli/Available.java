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
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.request.HardwareChoice;

/**
 * The back ends and scorers that {@code verify} and {@code bench} cover: all that can run, unless the user names one.
 *
 * @param skipped a line for each that cannot run, with the reason
 */
record Available(List<Backend> backends, List<ScorerBackend> scorers, List<String> skipped) {
    static Available find(HardwareChoice choice) {
        Available found = new Available(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (String name : Options.BACKEND.values().names()) {
            found.add(found.backends, name, choice.backend(), () -> choice.backendNamed(name, Demand.ENDLESS));
        }
        for (String name : Options.SCORER.values().names()) {
            found.add(found.scorers, name, choice.scorer(), () -> choice.scorerNamed(name, Demand.ENDLESS));
        }
        found.devices().flatMap(device -> device.notes().stream()).distinct().forEach(found.skipped::add);
        return found;
    }

    Stream<Device> devices() {
        return Stream.concat(backends.stream(), scorers.stream());
    }

    private <T> void add(List<T> list, String name, String wanted, Supplier<T> open) {
        if (name.equals("auto")) {
            return;
        }
        if (name.equals(wanted)) {
            list.add(open.get());
        } else if (wanted.equals("auto")) {
            try {
                list.add(open.get());
            } catch (UnavailableException e) {
                skipped.add(e.getMessage());
            }
        }
    }
}
