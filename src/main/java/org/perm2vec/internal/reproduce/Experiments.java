package org.perm2vec.internal.reproduce;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.BpEnsemble;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.decode.RankedSelection;
import org.perm2vec.internal.hardware.Hardware;
import org.perm2vec.internal.hardware.HardwareChoice;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.StoredWork;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.plot.Figure;
import org.perm2vec.internal.request.DecoderRequest;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.CurveFiles;
import org.perm2vec.internal.simulate.Ledger;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Results;
import org.perm2vec.internal.simulate.Sampling;
import org.perm2vec.internal.simulate.Segment;
import org.perm2vec.internal.simulate.SegmentRunner;
import org.perm2vec.internal.simulate.Simulator;
import org.perm2vec.internal.train.Ablation;
import org.perm2vec.internal.train.ChannelWords;
import org.perm2vec.internal.train.GpsShape;
import org.perm2vec.internal.train.Schedule;
import org.perm2vec.internal.train.TrainSettings;
import org.perm2vec.internal.train.Trainer;
import org.perm2vec.internal.train.TrainingLibraries;
import org.perm2vec.internal.train.WordSource;

/** Simulates points and trains models on demand. Each is kept in a file, so a second run does only what is missing. */
public final class Experiments {
    /**
     * How much to spend.
     *
     * @param errors the precision of each point, as for {@link Plan#errors}
     * @param work the most multiply-adds for one point
     * @param samples the budget of each model that a study trains
     */
    public record Effort(long errors, double work, long samples) {
        public static final Effort FULL = new Effort(2000, 1.5e12, 10_000_000);
        public static final Effort QUICK = new Effort(100, 2e10, 100_000);
    }

    private static final double FLOOR = 1e-5;
    private static final double RATE = 3e-3;
    private static final long MAX_WORDS = 20_000_000;

    private final Path folder;
    private final Effort effort;
    private final long seed;
    private final HardwareChoice hardware;
    private final Monitor monitor;
    private final String command;
    private final boolean begunByFirstRelease;

    public Experiments(Path folder, Effort effort, long seed, HardwareChoice hardware, Monitor monitor, String command)
            throws IOException {
        this.folder = folder;
        this.effort = effort;
        this.seed = seed;
        this.hardware = hardware;
        this.monitor = monitor;
        this.command = command;
        require(!Files.isRegularFile(folder), folder + " is a file; --out takes a folder");
        Files.createDirectories(folder.resolve("points"));
        Files.createDirectories(folder.resolve("models"));
        // The mark outlasts the release's own files, of which a checkpoint may be the only one.
        Path mark = folder.resolve("points").resolve("begun-by-0.1.0");
        begunByFirstRelease = Files.exists(mark) || holdsVersion1(folder.resolve("points"));
        if (begunByFirstRelease) {
            Files.write(mark, new byte[0]);
            monitor.note(folder
                    + " goes on with the gps models of release 0.1.0, which began it; give another --out for today's");
        }
    }

    private static boolean holdsVersion1(Path points) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(points, "*.{json,checkpoint}")) {
            for (Path file : files) {
                if (StoredWork.isVersion1(file)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** How the points are measured, for the head of a report. */
    public String method() {
        return Text.format(
                "Written by `perm2vec reproduce`, with seed %d%s.\nA point runs to the precision of %,d word errors (five times as many for"
                        + " random selection), or to %.1e multiply-adds, or to %,d words.\nRandom selection and points below 3 dB use plain"
                        + " sampling, and the rest stratified. No model trains on a simulation's words.",
                seed,
                begunByFirstRelease ? " and the models of release 0.1.0" : "",
                effort.errors(),
                effort.work(),
                MAX_WORDS);
    }

    /** The bundled model that this folder is measured with. */
    Optional<Model> gps(Code code, BpSettings.Rule rule) {
        return (begunByFirstRelease ? Models.replaced(code, rule) : Optional.<Model>empty())
                .or(() -> Models.bundled(code, ModelKind.GPS, rule));
    }

    /** A decoder with the bundled models. */
    DecoderSpec spec(Code code, String decoder, String select, int top) {
        DecoderRequest request = DecoderRequest.of(code, decoder, select, top, null);
        return Decoders.of(
                select.equals("gps")
                        ? gps(code, Names.parse(BpSettings.Rule.class, decoder, "decoder"))
                                .map(request::with)
                                .orElse(request)
                        : request);
    }

    /** A file's name holds a digest of its settings, so other settings never meet it. */
    Curve.Sample point(DecoderSpec spec, double ebn0Db) throws IOException {
        long maxWords = Math.clamp((long) (effort.work() / spec.workPerWord()), Segment.BLOCK, MAX_WORDS);
        boolean random = spec instanceof BpEnsemble bp && bp.selection().name().equals("random");
        Sampling sampling = ebn0Db < 3 || random ? Sampling.PLAIN : Sampling.STRATIFIED;
        // Errors are cheap without a network, so random selection gets more.
        Plan plan = new Plan(spec, SnrSweep.at(ebn0Db), seed, sampling, effort.errors() * (random ? 5 : 1), maxWords);
        String label = spec.code().name() + " " + spec.label();
        Path file = folder.resolve("points")
                .resolve(slug(label + " " + ebn0Db) + "-"
                        + Digests.of(plan.settings().toString().getBytes(StandardCharsets.UTF_8))
                                .substring(0, 12) + ".json");
        if (!Files.exists(file)) {
            monitor.note("simulating " + label + " at " + ebn0Db + " dB");
            Simulator simulation = new Simulator(plan, AtomicFile.checkpointOf(file), Ledger.EMPTY);
            Hardware chosen = spec.needsScorer()
                    ? hardware.open(spec, Monitor.SILENT)
                    : spec.runsBp()
                            ? new Hardware(hardware.openBackend(Monitor.SILENT), Kernels.fastest())
                            : Hardware.cpu(hardware.cpuThreads());
            try (SegmentRunner runner = SegmentRunner.local(spec, chosen)) {
                simulation.run(runner, monitor, _ -> {});
                Json.write(
                        file,
                        new Results(
                                        plan.experiment(),
                                        simulation.points(),
                                        true,
                                        label,
                                        runner.describe(),
                                        command,
                                        true,
                                        List.of())
                                .toJson());
            }
            Files.deleteIfExists(AtomicFile.checkpointOf(file));
        }
        return CurveFiles.read(file).samples().getFirst();
    }

    /** The curve of a decoder with the bundled models, from 1 dB. */
    Curve curve(String label, Code code, String decoder, String select, int top, int last) throws IOException {
        return curve(label, spec(code, decoder, select, top), 1, last, FLOOR);
    }

    /** Whole decibels from {@code first} up, until the BER is below {@code floor} or {@code last} is done. */
    Curve curve(String label, DecoderSpec spec, int first, int last, double floor) throws IOException {
        List<Curve.Sample> samples = new ArrayList<>();
        for (int db = first;
                db <= last && (samples.isEmpty() || samples.getLast().ber().value() >= floor);
                db++) {
            samples.add(point(spec, db));
        }
        return new Curve(label, samples);
    }

    /** The paper's model with top 1, trained at the studies' common budget. */
    DecoderSpec trained(Code code, int width, Ablation ablation) throws IOException {
        BpSettings bp = BpSettings.sumProduct(BpSettings.DEFAULT_ITERATIONS);
        String matrix =
                code.name() + " " + code.matrix() + " " + code.h().fingerprint().substring(0, 8);
        String model = " d" + width + " " + Names.of(ablation) + " " + effort.samples() + " samples seed " + seed;
        Path file = folder.resolve("models").resolve(slug(matrix + model) + ".safetensors");
        if (!Files.exists(file)) {
            TrainingLibraries.require();
            monitor.note("training " + file.getFileName());
            GpsShape shape = GpsShape.paper(width, ablation);
            Schedule schedule = new Schedule(effort.samples(), 0, Double.POSITIVE_INFINITY, 5000, RATE, 0);
            TrainSettings settings =
                    new TrainSettings(ModelKind.GPS, code, bp, seed, schedule, 0.1, shape.hidden(), 1, 0, shape);
            SnrSweep ebn0 = SnrSweep.at(1, 2, 3, 4, 5, 6, 7);
            try (WordSource words = new ChannelWords(code, bp, hardware.openBackend(Monitor.SILENT), ebn0, seed)) {
                new Trainer(settings, words, monitor, 60).run(file, command);
            }
        }
        return new BpEnsemble(code, bp, new RankedSelection(Models.read(file).ranker(code), 1));
    }

    /** Writes a figure in both formats, and shows it in the report. */
    void draw(Report report, String name, Figure figure) throws IOException {
        report.figure(name, slug(name) + ".svg");
        for (String extension : List.of(".svg", ".png")) {
            figure.write(folder.resolve(slug(name) + extension));
        }
    }

    long samples() {
        return effort.samples();
    }

    private static String slug(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    }
}
