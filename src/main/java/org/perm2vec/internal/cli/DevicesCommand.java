package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Supplier;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Compilers;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.Provider;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.Machine;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.io.Json;
import picocli.CommandLine.Command;

@Command(
        name = "devices",
        header = "List the hardware that can be used.",
        customSynopsis = "[OPTION]...",
        description = """
                Lists the CPU, the GPUs and the GPU libraries that perm2vec can use. For each that it cannot use, it \
                says why.""")
final class DevicesCommand extends Subcommand {
    private final ObjectNode report = Json.object();

    @Override
    int run() {
        Backend cpu = CpuBackend.fastest(Runtime.getRuntime().availableProcessors());
        show("cpu", () -> List.of(Machine.cpu() + ": " + cpu.describe()));
        show("cuda", () -> Provider.cuda().devices());
        show("nvrtc", Compilers::describe);
        show(
                "cublas",
                () -> List.of(Provider.cuda().scorer("cublas", Demand.ALL).describe()));
        show("tornado", () -> Provider.tornado().devices());
        emit(() -> report);
        return 0;
    }

    private void show(String name, Supplier<List<String>> probe) {
        String left = Text.format("%-9s", name);
        try {
            List<String> devices = probe.get();
            devices.forEach(report.putObject(name).put("available", true).putArray("devices")::add);
            devices.forEach(device -> sayBeside(left, device));
        } catch (UnavailableException e) {
            report.putObject(name).put("available", false).put("reason", String.valueOf(e.getMessage()));
            sayBeside(left, "not available: " + e.getMessage());
        }
    }
}
