package org.perm2vec.internal.option;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.perm2vec.Dataset;
import org.perm2vec.Decoder;
import org.perm2vec.LinearCode;
import org.perm2vec.Simulation;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.cli.Main;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.dataset.DatasetPlan;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.io.MatrixFiles;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.request.CodeRequest;
import org.perm2vec.internal.simulate.Experiment;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.train.TrainOptions;
import org.perm2vec.internal.train.TrainSettings;

/** Walks all declarations. A new option fails here until {@link #changes} has a value for it. */
class OptionsTest {
    /** Another value than the default, and the other choices under which the option has an effect. */
    private record Change(Object value, Map<String, Object> beside) {
        Change(Object value) {
            this(value, Map.of());
        }
    }

    /** These say how far to go, or where. It is written out so that a wrong role in a declaration fails too. */
    private static final List<String> NO_PART_OF_A_SIMULATION = List.of(
            "ebn0 errors max-words max-seconds min-fer shard backend devices threads scorer out plot label in-format llr-sign sigma output"
                    .split(" "));

    private static final List<String> NO_PART_OF_A_DATASET = List.of("words", "shard", "backend", "devices", "threads");

    @TempDir
    static Path folder;

    private static Map<String, Change> changes;

    @BeforeAll
    static void describeTheChanges() throws IOException {
        String square = Files.writeString(folder.resolve("square.txt"), "1 1 0 1\n0 1 1 0\n1 0 1 1\n0 0 0 0\n")
                .toString();
        String g = Files.writeString(folder.resolve("g.txt"), "1 1 0 1 0\n1 0 1 0 1\n")
                .toString();
        String shift = Files.writeString(
                        folder.resolve("shift.txt"),
                        IntStream.range(0, 31).mapToObj(i -> "" + (i + 1) % 31).collect(Collectors.joining(" ")))
                .toString();
        Path graph = folder.resolve("graph.alist");
        MatrixFiles.write(graph, Codes.named("bch:31,16", MatrixForm.CYCLIC).h());
        Path weights = folder.resolve("wbp.safetensors");
        Model model =
                Models.bundled(Codes.named("bch:31,16"), ModelKind.WBP, "wbp").orElseThrow();
        model.tensor("edge").data()[0] += 0.5f;
        Models.write(weights, model, Monitor.SILENT);
        Map<String, Object> gps = Map.of("model", "gps");
        changes = Map.ofEntries(
                entry("code", new Change("bch:31,21")),
                entry("matrix", new Change("cyclic")),
                entry("generator", new Change(true, Map.of("code", g))),
                entry("transpose", new Change(true, Map.of("code", square))),
                entry("bit-order", new Change("msb-first")),
                entry("parity", new Change("first")),
                entry("field-polynomial", new Change("0x3d")),
                entry("encoding", new Change("generator", Map.of("code", "rm:2,4"))),
                entry("crc", new Change("0xb")),
                entry("group", new Change("affine")),
                entry("automorphisms", new Change(shift)),
                entry("permutations", new Change(shift)),
                entry("decoder", new Change("min-sum")),
                entry("iterations", new Change(7)),
                entry("min-sum-scale", new Change(0.5f, Map.of("decoder", "min-sum"))),
                entry("schedule", new Change("layered")),
                entry("graph", new Change(List.of(graph))),
                entry("drop-check", new Change(0)),
                entry("output", new Change("message")),
                entry("weights", new Change(List.of(weights), Map.of("decoder", "wbp"))),
                entry("select", new Change("random")),
                entry("top", new Change(3, Map.of("select", "random"))),
                entry("post", new Change("osd:1")),
                entry("backend", new Change("cpu")),
                entry("devices", new Change(List.of(1))),
                entry("threads", new Change(1)),
                entry("scorer", new Change("cpu")),
                entry("in-format", new Change("int8")),
                entry("llr-sign", new Change("sionna")),
                entry("sigma", new Change("auto")),
                entry("seed", new Change(2L)),
                entry("sampling", new Change("stratified")),
                entry("errors", new Change(7L)),
                entry("max-words", new Change(7L)),
                entry("max-seconds", new Change(7.0)),
                entry("min-fer", new Change(0.1)),
                entry("shard", new Change("1/9")),
                entry("ebn0", new Change(List.of(2.5))),
                entry("channel", new Change("rayleigh")),
                entry("out", new Change(Path.of("a.json"))),
                entry("plot", new Change(Path.of("a.svg"))),
                entry("label", new Change("mine")),
                entry("labels", new Change("ml")),
                entry("words", new Change(7L)),
                entry("shard-size", new Change(7L)),
                entry("codewords", new Change("zero")),
                entry("drop-zero-syndrome", new Change(true)),
                entry("sweep", new Change(40, Map.of("group", "affine"))),
                entry("samples", new Change(7L)),
                entry("minutes", new Change(7.0)),
                entry("listwise", new Change(7L)),
                entry("batch", new Change(7)),
                entry("learning-rate", new Change(0.5)),
                entry("final-rate", new Change(0.5)),
                entry("hidden", new Change(List.of(7))),
                entry("slope", new Change(0.5)),
                entry("shortlist", new Change(7)),
                entry("embedding", new Change(7, gps)),
                entry("input-embedding", new Change(7, gps)),
                entry("ablation", new Change("no-attention", gps)),
                entry("permutations-per-step", new Change(7, gps)),
                entry("walks", new Change(7, gps)),
                entry("walk-length", new Change(7, gps)),
                entry("window", new Change(7, gps)),
                entry("return-p", new Change(7.0, gps)),
                entry("in-out-q", new Change(7.0, gps)));
    }

    private interface Identity {
        Object of(Configuration given);
    }

    private static void assertDefines(Option<?> option, boolean defines, Identity identity, Choices usual)
            throws IOException {
        assertThat(changes).containsKey(option.name());
        Change change = changes.get(option.name());
        Choices before = new Choices(Map.of("code", "bch:31,16")).plus(usual).plus(new Choices(change.beside()));
        Choices after = before.plus(new Choices(Map.of(option.name(), change.value())));
        assertThat(!identity.of(read(before)).equals(identity.of(read(after))))
                .as("whether %s changes the identity", option)
                .isEqualTo(defines);
    }

    private static Configuration read(Choices choices) throws IOException {
        return Configuration.read(new CodeRequest(choices).open(Monitor.SILENT).code(), choices);
    }

    private static JsonNode simulation(Configuration given) {
        return Experiment.identity(
                Plan.of(Decoders.of(given), given.choices()).experiment().settings());
    }

    static List<Option<?>> ofSimulations() {
        return Options.join(Options.FOR_CODE, Options.FOR_DECODER, Options.FOR_SIMULATION, Options.FOR_RESULT);
    }

    @ParameterizedTest
    @MethodSource("ofSimulations")
    void aSimulationsIdentityHasExactlyTheOptionsThatDefineIt(Option<?> option) throws IOException {
        assertThat(option.role().defines()).isEqualTo(!NO_PART_OF_A_SIMULATION.contains(option.name()));
        assertDefines(option, option.role().defines(), OptionsTest::simulation, Choices.NONE);
    }

    static Stream<Option<?>> ofDecoders() {
        return Options.join(Options.FOR_CONSTITUENT, Options.FOR_ENSEMBLE).stream()
                .filter(option -> !option.equals(Options.POST));
    }

    @ParameterizedTest
    @MethodSource("ofDecoders")
    void soHasThatOfADecoderAfterAnother(Option<?> option) throws IOException {
        Identity second = given -> simulation(
                given.with(Options.POST, given.choices().get(Options.DECODER)).with(Options.DECODER, "algebraic"));
        assertDefines(option, true, second, Choices.NONE);
    }

    /** The encoding only renames the messages, which a dataset does not hold. */
    static Stream<Option<?>> ofDatasets() {
        return Options.join(
                        Options.FOR_CODE,
                        Options.FOR_CONSTITUENT,
                        Options.FOR_DATASET,
                        Options.FOR_BACKEND,
                        List.of(Options.SHARD))
                .stream()
                .filter(option -> !option.equals(Options.ENCODING));
    }

    @ParameterizedTest
    @MethodSource("ofDatasets")
    void soHasADatasets(Option<?> option) throws IOException {
        assertThat(option.role().defines()).isEqualTo(!NO_PART_OF_A_DATASET.contains(option.name()));
        Identity dataset = given -> DatasetPlan.identity(
                DatasetPlan.of(DatasetPlan.decoder(given), given.choices()).settings());
        assertDefines(option, option.role().defines(), dataset, Choices.NONE.with(Options.WORDS, 1L));
    }

    static List<Option<?>> ofModels() {
        return Options.join(Options.FOR_CONSTITUENT, TrainOptions.FOR_MODELS, List.of(Options.SEED));
    }

    @ParameterizedTest
    @MethodSource("ofModels")
    void soHasAModels(Option<?> option) throws IOException {
        assertThat(option.role().defines())
                .isEqualTo(!List.of("samples", "minutes", "listwise").contains(option.name()));
        Identity model = given ->
                TrainSettings.of(Decoders.forLabels(given), given.choices()).metadata();
        assertDefines(option, option.role().defines(), model, Choices.NONE.with(TrainOptions.MODEL, "compact"));
    }

    @Test
    void everyDeclarationIsListedAndHasAFlagAndABuildersMethod() throws IllegalAccessException {
        List<Option<?>> declared = new ArrayList<>();
        for (Field field : Options.class.getFields()) {
            if (field.get(null) instanceof Option<?> option) {
                declared.add(option);
            }
        }
        assertThat(Options.ALL).containsAll(declared);
        assertThat(Main.allCommands().getSubcommands().values().stream()
                        .flatMap(command -> command.getCommandSpec().optionsMap().keySet().stream()))
                .containsAll(declared.stream()
                        .filter(option -> !Options.FOR_OWN_DECODER.contains(option))
                        .map(Audience.COMMAND_LINE::spell)
                        .toList());
        // The code and a dataset's size are arguments.
        assertThat(Stream.of(
                                LinearCode.Builder.class,
                                Decoder.Builder.class,
                                Simulation.Builder.class,
                                Dataset.Builder.class)
                        .flatMap(builder -> Stream.of(builder.getMethods()).map(Method::getName)))
                .containsAll(declared.stream()
                        .filter(option -> !List.of(Options.CODE, Options.WORDS).contains(option))
                        .map(Audience.JAVA::spell)
                        .toList());
    }

    @Test
    void aMessageSpellsAnOptionAsItsReaderDoes() {
        Cli.run("simulate --code bch:15,7 --min-sum-scale 0.5").refused("--min-sum-scale has no effect on adaptive+bp");
        Decoder.Builder builder = Decoder.builder(LinearCode.bch(15, 7)).minSumScale(0.5f);
        assertThatThrownBy(builder::build).hasMessageStartingWith("minSumScale has no effect");
        assertThatThrownBy(() -> Audience.PYTHON.during(builder::build))
                .hasMessageStartingWith("min_sum_scale has no effect");
        assertThat(Stream.of(Audience.values()).map(reader -> reader.during(() -> Options.POST.with("osd:2"))))
                .containsExactly("--post osd:2", "post(\"osd:2\")", "post=\"osd:2\"");
    }
}
