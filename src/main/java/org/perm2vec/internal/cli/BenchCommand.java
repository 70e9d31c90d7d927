package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Machine;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.bench.Bench;
import org.perm2vec.internal.bench.Frontier;
import org.perm2vec.internal.bench.Latency;
import org.perm2vec.internal.bench.Throughput;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.plot.Figure;
import org.perm2vec.internal.reproduce.Paper;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "bench", description = "Measure speed on every available back end and scorer.")
final class BenchCommand extends Job {
    private static final String FORMAT = "perm2vec-bench";
    private static final int VERSION = 1;

    private enum Kind {
        THROUGHPUT,
        LATENCY,
        FRONTIER
    }

    @Parameters(
            arity = "0..1",
            paramLabel = "KIND",
            description =
                    "throughput (default); latency, of BP against the classifier; or frontier, of error rate against time.")
    String kindName = "throughput";

    @Mixin
    CodeOptions codeOptions;

    @Mixin
    BackendOptions backendOptions;

    @Option(
            names = "--scorer",
            order = 801,
            paramLabel = "NAME",
            description = "auto (default: all that can run), cpu, cublas or tornado.")
    String scorer = "auto";

    @Option(names = "--ebn0", order = 20, paramLabel = "DB", description = "One Eb/N0 (default 4).")
    double ebn0 = 4;

    @Option(
            names = "--seconds",
            order = 21,
            paramLabel = "S",
            description = "The measuring time of each figure (default 0.5; latency 0.2).")
    @Nullable
    Double seconds;

    @Option(
            names = "--batches",
            order = 22,
            split = ",",
            paramLabel = "N",
            description = "latency: the batch sizes (default 1,16,256,4096).")
    List<Integer> batches = List.of(1, 16, 256, 4096);

    @Option(
            names = "--errors",
            order = 23,
            paramLabel = "N",
            converter = Numbers.Count.class,
            description = "frontier: as for simulate (default 200).")
    long errors = 200;

    @Option(
            names = "--max-words",
            order = 24,
            paramLabel = "N",
            converter = Numbers.Count.class,
            description = "frontier: as for simulate (default 200k).")
    long maxWords = 200_000;

    @Option(names = "--out", order = 25, paramLabel = "FILE", description = "Also write the JSON to this file.")
    @Nullable
    Path out;

    @Option(
            names = "--plot",
            order = 26,
            paramLabel = "FILE",
            description = "latency, frontier: draw .svg or .png; one for each code if there are several.")
    @Nullable
    Path plot;

    @Option(names = "--seed", order = 799, paramLabel = "N", description = "Default 1.")
    long seed = 1;

    @Override
    int run() throws IOException {
        Kind kind = Names.parse(Kind.class, kindName, "benchmark");
        checkOptions(kind);
        List<Code> codes = namesCode()
                ? List.of(codeOptions.code())
                : (kind == Kind.FRONTIER ? List.of("bch:63,45") : Paper.CODES)
                        .stream().map(Codes::named).toList();
        Available available = Available.find(backendOptions.choice(scorer));
        ObjectNode report = Json.versioned(FORMAT, VERSION)
                .put("kind", Names.of(kind))
                .put("command", commandLine())
                .put("machine", Machine.describe())
                .put("ebn0_db", ebn0);
        say("%s at %.1f dB on %s", Names.of(kind), ebn0, Machine.describe());
        list(report, "backends", "BP", available.backends().stream().map(Backend::describe));
        list(report, "scorers", "scorer", available.scorers().stream().map(ScorerBackend::describe));
        list(report, "skipped", "skipped", available.skipped().stream());
        ArrayNode results = report.putArray("results");
        for (Code code : codes) {
            List<JsonNode> rows = new ArrayList<>();
            say("%n%s", code.name());
            Bench bench = new Bench(
                    available.backends(),
                    available.scorers(),
                    ebn0,
                    seed,
                    seconds != null ? seconds : kind == Kind.LATENCY ? 0.2 : 0.5,
                    row -> {
                        rows.add(row);
                        say(
                                "%s",
                                kind == Kind.THROUGHPUT
                                        ? BenchTables.throughput(row)
                                        : kind == Kind.LATENCY ? BenchTables.latency(row) : BenchTables.frontier(row));
                    });
            measure(kind, bench, code, rows);
            results.addAll(rows);
            if (plot != null) {
                String title = code.name() + " at " + ebn0 + " dB, " + Machine.cpu() + ", one worker";
                (kind == Kind.LATENCY ? BenchTables.latencyPlot(title, rows) : BenchTables.frontierPlot(title, rows))
                        .write(codes.size() == 1 ? plot : perCode(plot, code));
            }
        }
        if (out != null) {
            Json.write(out, report);
        }
        emit(() -> report);
        return 0;
    }

    private void measure(Kind kind, Bench bench, Code code, List<JsonNode> rows) throws IOException {
        switch (kind) {
            case THROUGHPUT -> Throughput.run(bench, code);
            case LATENCY -> {
                say("%s", BenchTables.LATENCY_HEAD);
                new Latency(bench, code, batches).run();
                BenchTables.bpAgainstClassifier(rows).forEach(line -> say("%s", line));
            }
            case FRONTIER -> Frontier.run(bench, code, errors, maxWords, terminal());
        }
    }

    private void checkOptions(Kind kind) throws IOException {
        BadInputException.require(
                seconds == null || (seconds > 0 && seconds <= 3600), "--seconds must be above 0 and at most 3600");
        BadInputException.require(
                batches.stream().allMatch(batch -> batch >= 1 && batch <= 1 << 17),
                "--batches takes sizes from 1 to 131072");
        String because = "on bench " + Names.of(kind);
        switch (kind) {
            case THROUGHPUT -> refuse(because, "--batches", "--errors", "--max-words", "--plot");
            case LATENCY -> refuse(because, "--errors", "--max-words");
            case FRONTIER -> refuse(because, "--batches");
        }
        if (plot != null) {
            Figure.check(plot);
        }
        if (out != null) {
            AtomicFile.checkWritable(out);
            InputFiles.protect(out, codeOptions.files());
        }
    }

    private void list(ObjectNode report, String key, String title, Stream<String> lines) {
        ArrayNode array = report.putArray(key);
        lines.forEach(line -> {
            array.add(line);
            say("%s: %s", title, line);
        });
    }

    private static Path perCode(Path file, Code code) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return file.resolveSibling(name.substring(0, dot) + "-" + code.n() + "-" + code.k() + name.substring(dot));
    }
}
