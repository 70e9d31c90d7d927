package org.perm2vec.internal.reproduce;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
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
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Trainers;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.legacy.EarlierFormats;
import org.perm2vec.internal.legacy.LegacyInterpretation;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Sampling;
import org.perm2vec.internal.plot.Figure;
import org.perm2vec.internal.request.HardwareChoice;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.CurveFiles;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Results;
import org.perm2vec.internal.simulate.Simulator;
import org.perm2vec.internal.simulate.WordRange;
import org.perm2vec.internal.train.Ablation;
import org.perm2vec.internal.train.ChannelWords;
import org.perm2vec.internal.train.TrainOptions;
import org.perm2vec.internal.train.TrainSettings;
import org.perm2vec.internal.train.Trainer;
import org.perm2vec.internal.train.WordSource;

/** Simulates points and trains models on demand. Each is kept in a file, so a second run does only what is missing. */
public record Experiments(
        Path folder,
        Effort effort,
        long seed,
        HardwareChoice hardware,
        Monitor monitor,
        String command,
        boolean begunByFirstRelease) {
    /**
     * How much to spend.
     *
     * @param errors the precision of each point, as for {@link Options#ERRORS}
     * @param work the most multiply-adds for one point
     * @param samples the budget of each model that a study trains
     */
    public record Effort(long errors, double work, long samples) {
        public static final Effort FULL = new Effort(2000, 1.5e12, 10_000_000);
        public static final Effort QUICK = new Effort(100, 2e10, 100_000);
    }

    private static final double LEAST_BER = 1e-5;
    private static final double LEARNING_RATE = 3e-3;
    private static final long MAX_WORDS = 20_000_000;

    public static Experiments in(
            Path folder, Effort effort, long seed, HardwareChoice hardware, Monitor monitor, String command)
            throws IOException {
        require(!Files.isRegularFile(folder), folder + " is a file; " + Options.OUT + " takes a folder");
        Files.createDirectories(folder.resolve("points"));
        Files.createDirectories(folder.resolve("models"));
        boolean earlier = EarlierFormats.begunByFirstRelease(folder.resolve("points"));
        if (earlier) {
            monitor.note(folder + " goes on with the gps models of release 0.1.0, which began it; give another "
                    + Options.OUT + " for today's");
        }
        return new Experiments(folder, effort, seed, hardware, monitor, command, earlier);
    }

    /** How the points are measured, for the head of a report. */
    public String method() {
        return Text.format(
                """
            The command `perm2vec reproduce` wrote this report, with seed %d%s. A point ends at the first of three
            limits: the precision of %,d word errors (five times as many for random selection), %.1e multiply-adds, or
            %,d words.

            Random selection and points below 3 dB use plain sampling, which takes words as the channel gives them.
            The other points use stratified sampling, which draws words by their number of channel errors and weights
            the counts. No model trains on a simulation's words.""",
                seed,
                begunByFirstRelease ? " and the models of release 0.1.0" : "",
                effort.errors(),
                effort.work(),
                MAX_WORDS);
    }

    /** The bundled model that this folder is measured with. */
    Optional<Model> gps(Code code, String rule) {
        return (begunByFirstRelease ? LegacyInterpretation.earlierGps(code, rule) : Optional.<Model>empty())
                .or(() -> Models.bundled(code, ModelKind.GPS, rule));
    }

    /** A decoder with the bundled models. */
    DecoderSpec spec(Code code, String decoder, String select, int top) {
        Configuration request = Configuration.of(code, decoder, select, top);
        return Decoders.of(
                select.equals("gps") ? gps(code, decoder).map(request::with).orElse(request) : request);
    }

    /**
     * Simulates one point, or reads it from its file. The file's name holds a digest of the settings, so other settings
     * never meet it.
     */
    Curve.Sample point(DecoderSpec spec, double ebn0Db) throws IOException {
        long maxWords = Math.clamp((long) (effort.work() / spec.workPerWord()), WordRange.BLOCK, MAX_WORDS);
        boolean random = spec.settings().path(Options.SELECT.key()).asText().equals("random");
        Sampling sampling = ebn0Db < 3 || random ? Sampling.PLAIN : Sampling.STRATIFIED;
        // Errors are cheap without a network, so random selection gets more.
        Plan plan = Plan.of(spec, EbN0Grid.at(ebn0Db), seed, sampling, effort.errors() * (random ? 5 : 1), maxWords);
        String label = spec.code().name() + " " + spec.label();
        Path file = folder.resolve("points")
                .resolve(slug(label + " " + ebn0Db) + "-"
                        + Digests.of(plan.experiment().settings().toString().getBytes(StandardCharsets.UTF_8))
                                .substring(0, 12)
                        + ".json");
        if (!Files.exists(file)) {
            monitor.note("simulating " + label + " at " + ebn0Db + " dB");
            Hardware chosen = spec.needsScorer()
                    ? hardware.open(spec, Monitor.SILENT)
                    : spec.hasCudaKernel() ? withoutScorer() : Hardware.cpu(hardware.cpuThreads());
            List<Point> points = Simulator.of(plan, chosen, AtomicFile.checkpointOf(file), monitor);
            String where = chosen.describe(spec.needsScorer());
            Json.write(
                    file,
                    new Results(plan.experiment(), points, true, label, where, command, true, List.of()).toJson());
            Files.deleteIfExists(AtomicFile.checkpointOf(file));
        }
        return CurveFiles.read(file).samples().getFirst();
    }

    private Hardware withoutScorer() {
        return new Hardware(hardware.openBackend(Monitor.SILENT), Kernels.fastest());
    }

    /** The curve of a decoder with the bundled models, from 1 dB. */
    Curve curve(String label, Code code, String decoder, String select, int top, int last) throws IOException {
        return curve(label, spec(code, decoder, select, top), 1, last, LEAST_BER);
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
        String matrix =
                code.name() + " " + code.matrix() + " " + code.h().fingerprint().substring(0, 8);
        String model = " d" + width + " " + Names.of(ablation) + " " + effort.samples() + " samples seed " + seed;
        Path file = folder.resolve("models").resolve(slug(matrix + model) + ".safetensors");
        if (!Files.exists(file)) {
            Trainers.requireDeeplearning4j();
            monitor.note("training " + file.getFileName());
            Choices choices = Choices.NONE
                    .with(TrainOptions.MODEL, "gps")
                    .with(Options.SEED, seed)
                    .with(TrainOptions.SAMPLES, effort.samples())
                    .with(TrainOptions.LEARNING_RATE, LEARNING_RATE)
                    .with(TrainOptions.FINAL_RATE, 0.0)
                    .with(TrainOptions.EMBEDDING, width)
                    .with(TrainOptions.ABLATION, Names.of(ablation));
            TrainSettings settings =
                    TrainSettings.of(Decoders.forLabels(new Configuration(code, choices, List.of())), choices);
            try (WordSource words =
                    new ChannelWords(settings, withoutScorer(), EbN0Grid.of(choices, Options.MIXED_EBN0))) {
                new Trainer(settings, words, monitor, 60).run(file, command);
            }
        }
        return Decoders.of(Configuration.of(code, "bp", "gps", 1).with(Models.read(file)));
    }

    /** Writes a figure in both formats, and shows it in the report. */
    void draw(Report report, String name, Figure figure) throws IOException {
        report.figure(name, slug(name) + ".svg");
        for (String extension : List.of(".svg", ".png")) {
            figure.write(folder.resolve(slug(name) + extension));
        }
    }

    private static String slug(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    }
}
