package org.perm2vec.internal.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.decode.HardwareChoice;
import picocli.CommandLine.Option;

/** The options that choose where BP runs. */
final class BackendOptions {
    @Option(names = "--backend", order = 800, paramLabel = "NAME", description = "auto (default), cpu or cuda.")
    String backend = "auto";

    @Option(
            names = "--devices",
            order = 802,
            split = ",",
            paramLabel = "N",
            description = "The GPUs to use, as 'devices' numbers them (default all).")
    List<Integer> devices = new ArrayList<>();

    @Option(names = "--threads", order = 803, paramLabel = "N", description = "CPU threads (default all cores).")
    @Nullable
    Integer threads;

    HardwareChoice choice(String scorer) {
        BadInputException.require(threads == null || threads >= 1, "--threads must be at least 1, not " + threads);
        return new HardwareChoice(
                Names.parse(HardwareChoice.BackendName.class, backend, "--backend"),
                Names.parse(HardwareChoice.ScorerName.class, scorer, "--scorer"),
                List.copyOf(devices),
                threads == null ? 0 : threads);
    }

    HardwareChoice choice() {
        return choice("auto");
    }
}
