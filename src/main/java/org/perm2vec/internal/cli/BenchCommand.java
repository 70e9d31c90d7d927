package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Device;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.base.Machine;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.bench.Bench;
import org.perm2vec.internal.bench.Frontier;
import org.perm2vec.internal.bench.Latency;
import org.perm2vec.internal.bench.Throughput;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Format;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Values;
import org.perm2vec.internal.plot.Figure;
import org.perm2vec.internal.reproduce.Paper;
import org.perm2vec.internal.request.CodeRequest;
import org.perm2vec.internal.request.HardwareChoice;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "bench",
        header = "Measure speed on this machine.",
        customSynopsis = "[KIND] [OPTION]...",
        description = """
                Measures speed on every back end and scorer that can run. A back end runs the decoder, such as \
                belief propagation (BP). A scorer runs the classifier, which is the network that ranks permutations. \
                Without --code it takes the perm2vec paper's BCH codes, or bch:63,45 for frontier.""",
        footer = {"perm2vec bench --code bch:63,45", "perm2vec bench frontier --code bch:63,45 --plot frontier.svg"})
final class BenchCommand extends Subcommand {
    private static final Format FORMAT = new Format("perm2vec-bench", 1);

    private static final Option<List<Double>> EBN0 =
            Options.EBN0.byDefault(List.of(4.0)).help("One signal-to-noise ratio Eb/N0, in decibels");
    private static final Option<Long> ERRORS = Options.ERRORS.byDefault(200L);
    private static final Option<Long> MAX_WORDS = Options.MAX_WORDS.byDefault(200_000L);
    private static final Option<Double> SECONDS = Option.declare(
                    "seconds=S", Values.REAL.positive().atMost(3600), null)
            .help("The measuring time of each figure. Default: 0.5, or 0.2 for latency");
    private static final Option<List<Integer>> BATCHES = Option.declare(
                    "batches=N", Values.INT.between(1, 1 << 17).list(), List.of(1, 16, 256, 4096))
            .help("The batch sizes that latency tries");
    private static final Option<Path> OUT = Options.OUT.help("Also write the JSON to this file");

    private enum Benchmark {
        THROUGHPUT,
        LATENCY,
        FRONTIER
    }

    @Parameters(
            arity = "0..1",
            paramLabel = "KIND",
            description = {
                "What to measure. Default: throughput.",
                "throughput  how many BP runs and classifier passes a second",
                "latency  the time of one call of each, by batch size",
                "frontier  each decoder's error rate against its time"
            })
    String kindName = "throughput";

    /** Text that is still to be shown. */
    private final List<String> held = new ArrayList<>();

    BenchCommand() {
        super(
                Section.of("The measurement", SECONDS, EBN0, Options.CHANNEL, Options.SEED, BATCHES),
                Section.of("When frontier stops", ERRORS, MAX_WORDS),
                Section.of("Output", OUT, Options.PLOT),
                Section.HARDWARE,
                Section.CODE,
                Section.CONVENTIONS,
                Section.OWN_CODE);
    }

    @Override
    int run() throws IOException {
        Benchmark kind = Names.parse(Benchmark.class, kindName, "benchmark");
        checkOptions(kind);
        EbN0Grid point = EbN0Grid.of(choices, EBN0);
        require(point.ebn0().size() == 1, "bench takes one --ebn0, not " + point.ebn0());
        double ebn0 = point.ebn0().getFirst();
        List<Code> codes = namesCode()
                ? List.of(code())
                : (kind == Benchmark.FRONTIER ? List.of("bch:63,45") : Paper.CODES)
                        .stream().map(Codes::named).toList();
        Available available = Available.find(HardwareChoice.of(choices));
        ObjectNode report = FORMAT.object()
                .put("kind", Names.of(kind))
                .put("command", commandLine())
                .put("machine", Machine.describe())
                .put("ebn0_db", ebn0);
        held.add(Text.format("%s at %.1f dB on %s", Names.of(kind), ebn0, Machine.describe()));
        list(report, "backends", "BP", available.backends().stream().map(Backend::describe));
        list(report, "scorers", "scorer", available.scorers().stream().map(ScorerBackend::describe));
        list(report, "skipped", "skipped", available.skipped().stream());
        available.versions().forEach(report.putArray("versions")::add);
        double time = choices.find(SECONDS).orElse(kind == Benchmark.LATENCY ? 0.2 : 0.5);
        ArrayNode results = report.putArray("results");
        for (Code code : codes) {
            List<JsonNode> rows = new ArrayList<>();
            held.addAll(List.of("", code.name()));
            show(kind != Benchmark.LATENCY);
            Bench bench = new Bench(
                    available.backends(), available.scorers(), point, choices.get(Options.SEED), time, row -> {
                        terminal().requireReader();
                        rows.add(row);
                        if (kind != Benchmark.LATENCY) {
                            held.addAll(BenchTables.line(row).lines().toList());
                            show(true);
                        }
                    });
            measure(kind, bench, code, rows);
            results.addAll(rows);
            if (choices.has(Options.PLOT)) {
                Path plot = choices.get(Options.PLOT);
                Stream<String> others = available
                        .devices()
                        .filter(device -> !device.name().equals("cpu"))
                        .map(Device::describe);
                String title = code.name() + " at " + ebn0 + " dB, " + Machine.cpu() + ", one worker"
                        + others.map(line -> "; " + line).collect(Collectors.joining());
                (kind == Benchmark.LATENCY
                                ? BenchTables.latencyPlot(title, rows)
                                : BenchTables.frontierPlot(title, rows))
                        .write(codes.size() == 1 ? plot : perCode(plot, code));
            }
        }
        List<JsonNode> all = results.valueStream().toList();
        if (kind == Benchmark.LATENCY) {
            Text.wrap(LatencyText.verdict(all), BenchTables.WIDTH, "").forEach(line -> say("%s", line));
            held.addFirst("");
        }
        if (!all.stream().allMatch(BenchTables::isSteady)) {
            held.addAll(List.of("", BenchTables.UNSTEADY));
        }
        available.reportHeading("bench " + Names.of(kind)).forEach(held::add);
        held.addAll(BenchTables.rates(Text.format("a second, at %.1f dB", ebn0), all));
        show(true);
        if (choices.has(OUT)) {
            Json.write(choices.get(OUT), report);
        }
        emit(() -> report);
        return 0;
    }

    /** Prints the held text if {@code now}. The text of latency is held to the end, because its verdict is printed first. */
    private void show(boolean now) {
        if (now) {
            held.stream()
                    .flatMap(line -> Text.wrap(line, BenchTables.WIDTH, "    "))
                    .forEach(line -> say("%s", line));
            held.clear();
        }
    }

    private void measure(Benchmark kind, Bench bench, Code code, List<JsonNode> rows) throws IOException {
        switch (kind) {
            case THROUGHPUT -> Throughput.run(bench, code);
            case LATENCY -> {
                Latency.run(bench, code, choices.get(BATCHES), terminal());
                held.addAll(LatencyText.table(rows));
            }
            case FRONTIER -> Frontier.run(bench, code, choices.get(ERRORS), choices.get(MAX_WORDS), terminal());
        }
    }

    private void checkOptions(Benchmark kind) throws IOException {
        choices.refuse(
                "on bench " + Names.of(kind),
                switch (kind) {
                    case THROUGHPUT -> List.of(BATCHES, ERRORS, MAX_WORDS, Options.PLOT);
                    case LATENCY -> List.of(ERRORS, MAX_WORDS);
                    case FRONTIER -> List.of(BATCHES);
                });
        choices.find(Options.PLOT).ifPresent(Figure::check);
        if (choices.has(OUT)) {
            AtomicFile.checkWritable(choices.get(OUT));
            InputFiles.protect(choices.get(OUT), CodeRequest.files(choices));
        }
    }

    private void list(ObjectNode report, String key, String title, Stream<String> lines) {
        ArrayNode array = report.putArray(key);
        lines.forEach(line -> {
            array.add(line);
            held.add(title + ": " + line);
        });
    }

    private static Path perCode(Path file, Code code) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return file.resolveSibling(name.substring(0, dot) + "-" + code.motherLength() + "-" + code.motherDimension()
                + name.substring(dot));
    }
}
