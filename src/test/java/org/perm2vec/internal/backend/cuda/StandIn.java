package org.perm2vec.internal.backend.cuda;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.io.Json;

/** Starts perm2vec on the stand-in driver that scripts/check-cuda has built. src/test/cuda/standin.h lists its settings. */
final class StandIn {

    private final Map<String, String> environment = new HashMap<>();
    private final List<String> flags = new ArrayList<>(Cli.QUICK);
    private final Path report;

    /** Each setting is NAME=VALUE, without the prefix. */
    StandIn(String... settings) throws IOException {
        report = Files.createTempFile(home(), "report", ".json");
        with("LD_LIBRARY_PATH", home())
                .with("PERM2VEC_CACHE", home().resolve("cache"))
                .with("STANDIN_REPORT", report);
        for (String setting : settings) {
            with("STANDIN_" + setting.substring(0, setting.indexOf('=')), setting.substring(setting.indexOf('=') + 1));
        }
    }

    static Path home() {
        String home = System.getenv("STANDIN_HOME");
        Fixtures.assume(home != null, "run scripts/check-cuda, which builds the stand-in driver");
        return Path.of(home);
    }

    StandIn with(String variable, Object value) {
        environment.put(variable, value.toString());
        return this;
    }

    StandIn flag(String flag) {
        flags.add(flag);
        return this;
    }

    /** The host runs its vector code, as a user's does. */
    StandIn vectorHost() {
        flags.removeAll(Cli.QUICK);
        return this;
    }

    StandIn firstOnClassPath(Path folder) {
        return flag("-cp").flag(folder + File.pathSeparator + System.getProperty("java.class.path"));
    }

    Process start(String line, Object... values) throws IOException {
        return start(Cli.process(flags, line, values));
    }

    /** Runs a program that uses the library. */
    Cli run(Class<?> main, String line) throws IOException {
        return Cli.finish(start(Cli.process(main, flags, line)));
    }

    private Process start(ProcessBuilder process) throws IOException {
        process.environment().putAll(environment);
        return process.start();
    }

    Cli run(String line, Object... values) throws IOException {
        return Cli.finish(start(line, values));
    }

    /** What the driver counted in the last run. */
    long counted(String what) throws IOException {
        JsonNode counts = Json.parse(Files.readAllBytes(report), "the stand-in's report");
        return counts.required(what).asLong();
    }
}
