package org.perm2vec.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.Device;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.Machine;
import org.perm2vec.internal.base.Text;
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

    /** The versions of this program, of Java, of the system and of the devices' libraries. */
    List<String> versions() {
        String system = System.getProperty("os.name") + " " + System.getProperty("os.arch");
        return Stream.concat(
                        Stream.of(Machine.product(), "Java " + Runtime.version(), system),
                        devices().flatMap(device -> device.versions().stream()))
                .distinct()
                .toList();
    }

    /** The first lines of the block with which a command ends, for its user to paste into a report. */
    Stream<String> reportHeading(String command) {
        Stream<String> hardware = Stream.of(
                        Stream.of(String.join(", ", versions())),
                        Stream.of(Machine.cpu() + ", " + Runtime.getRuntime().availableProcessors() + " cores"),
                        backends.stream().map(backend -> "back end " + backend.describe()),
                        Stream.of(
                                scorers.stream().map(this::briefly).collect(Collectors.joining(", ", "scorers ", ""))))
                .flatMap(Function.identity());
        return Stream.concat(Stream.of("", "--- " + command + ": to paste into a report ---"), hardware)
                .flatMap(line -> Text.wrap(line, BenchTables.WIDTH, "    "));
    }

    /** A scorer's GPUs are named only if no back end has named them. */
    private String briefly(ScorerBackend scorer) {
        boolean named = scorer.readsGpuWords() && !(backends.getLast() instanceof CpuBackend);
        return named ? scorer.name() : scorer.describe();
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
