package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Graphs;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankingModel;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/**
 * Gives a constituent or a selection its options and models while it is made. Every option that is taken enters the
 * decoder's settings. An option that the user gave and nothing took is refused. So no option can change a result
 * without changing the experiment's identity.
 */
public final class DecoderRequest {
    private final Configuration given;
    private final Set<Option<?>> taken = new LinkedHashSet<>();
    private final Set<ModelKind> used = EnumSet.noneOf(ModelKind.class);
    final Choices choices;
    final ObjectNode settings;
    /** The name of the constituent in hand, for which the bundled models are found. */
    String constituent = "";

    DecoderRequest(Configuration given) {
        this.given = given;
        choices = given.choices();
        settings = Settings.store(Settings.of(code()), choices, Options.FOR_CODE);
    }

    public Code code() {
        return given.code();
    }

    Optional<OwnConstituent.Given> own() {
        return Optional.ofNullable(given.own());
    }

    /** The option's value, or its default. */
    public <T> T take(Option<T> option) {
        taken.add(option);
        Settings.store(settings, choices, List.of(option));
        return choices.get(option);
    }

    boolean took(Option<?> option) {
        return taken.stream().anyMatch(one -> one.name().equals(option.name()));
    }

    /** The code's permutations, for a selection that needs them. Refuses a code that has none. */
    Group permutations() {
        require(
                !code().permutations().isTrivial(),
                Options.SELECT.with(settings.path(Options.SELECT.key()).asText())
                        + " needs automorphisms, and none were found in " + code().name() + "; give generators with "
                        + Options.AUTOMORPHISMS + ", or use " + Options.SELECT.with("none"));
        return code().permutations();
    }

    /** How many permutations to run on a word. */
    int top() {
        int top = take(Options.TOP);
        int count = permutations().count();
        require(
                top <= count,
                Options.TOP.with(top) + " is more than the " + count + " permutations of " + code().name());
        return top;
    }

    /** The graphs that BP is to run on, in the decoder's columns. */
    List<ParityCheck> graphs() {
        if (choices.has(Options.DROP_CHECK)) {
            require(
                    !choices.has(Options.GRAPH),
                    Options.GRAPH + " and " + Options.DROP_CHECK + " each choose the graph; give one of them");
            return List.of(Graphs.without(code(), take(Options.DROP_CHECK)));
        }
        List<Path> files = take(Options.GRAPH);
        List<ParityCheck> graphs = IntStream.range(0, files.size())
                .mapToObj(i -> Graphs.of(
                        code(), given.graphs().get(i).matrix(), files.get(i).toString()))
                .toList();
        if (graphs.isEmpty()) {
            return List.of(code().h());
        }
        settings.put(
                Options.GRAPH.key(),
                graphs.stream().map(ParityCheck::fingerprint).collect(Collectors.joining(",")));
        return graphs;
    }

    boolean gave(ModelKind kind) {
        return given.model(kind).isPresent();
    }

    Optional<Model> find(ModelKind kind) {
        return given.model(kind).or(() -> Models.bundled(code(), kind, constituent));
    }

    BpWeights bpWeights() {
        BpWeights weights = use(ModelKind.WBP).bpWeights(code());
        settings.put("wbp_fingerprint", weights.fingerprint());
        return weights;
    }

    RankingModel ranker(ModelKind kind) {
        RankingModel ranker = use(kind).ranker(code());
        int longest = code().permutations().mostCandidates();
        require(
                Math.max(choices.get(Options.TOP), ranker.listed()) <= longest,
                "the preselection lists at most " + longest + " permutations of " + code().name() + "; lower "
                        + Options.TOP + ", or the model's sweep");
        settings.put("model_fingerprint", ranker.fingerprint());
        return ranker;
    }

    private Model use(ModelKind kind) {
        used.add(kind);
        Optional<String> group = code().permutations().name();
        return find(kind)
                .orElseThrow(() -> new BadInputException("no " + Names.of(kind) + " model is bundled for "
                        + code().name()
                        + " (" + code().matrix() + " matrix)"
                        + (kind == ModelKind.WBP
                                ? ""
                                : " with " + (own().isPresent() ? "a decoder of your own" : constituent))
                        + group.map(name -> " in the " + name + " group").orElse("")
                        + (Models.isBundledIfSystematic(code(), kind, constituent)
                                ? "; add " + Options.MATRIX.with("systematic") + " to use the bundled one, or"
                                : ";")
                        + " " + Trainers.remedy(kind, group, own().isPresent())
                        + (kind == ModelKind.WBP ? "" : ". " + Options.SELECT.with("adaptive") + " needs no model")));
    }

    /**
     * Refuses any option or model that the decoder would ignore. The label gains the options that its name does not
     * imply.
     */
    DecoderSpec finish(List<Ensemble> stages, List<String> advice) {
        String name = stages.stream().map(Ensemble::label).collect(Collectors.joining(", post "));
        taken.addAll(List.of(Options.WEIGHTS, Options.SELECT, Options.TOP));
        choices.refuse(
                "on " + name,
                Options.join(Options.FOR_CONSTITUENT, Options.FOR_OWN_DECODER, Options.FOR_ENSEMBLE).stream()
                        .filter(option -> !took(option))
                        .toList());
        for (Model model : given.models()) {
            require(
                    used.contains(model.kind()),
                    model.source() + " holds a " + Names.of(model.kind()) + " model, which is used only with "
                            + (model.kind() == ModelKind.WBP ? Options.DECODER : Options.SELECT)
                                    .with(Names.of(model.kind())));
        }
        List<Path> graphs = choices.get(Options.GRAPH);
        String onGraphs = graphs.isEmpty()
                ? ""
                : graphs.size() == 1 ? ", graph " + graphs.getFirst().getFileName() : ", " + graphs.size() + " graphs";
        String label = taken.stream()
                .filter(option -> option.role() == Option.Role.DEFINING && choices.changes(option))
                .map(option -> ", " + option.name().replace('-', ' ') + " " + choices.get(option))
                .collect(Collectors.joining("", name, onGraphs));
        Stream<String> ofFiles = given.graphs().stream().flatMap(graph -> graph.notes().stream());
        return new DecoderSpec(
                code(),
                List.copyOf(stages),
                label,
                settings,
                Stream.concat(ofFiles, advice.stream()).toList());
    }
}
