package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Ldpc;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/** The constituents and selections that a user can name, and the decoders that they make. */
public final class Decoders {
    /** The values of --decoder and --post. */
    public static final Registry<ConstituentKind> CONSTITUENTS = new Registry<ConstituentKind>()
            .with("bp", BeliefPropagation::parse)
            .with("wbp", BeliefPropagation::parse)
            .with("min-sum", BeliefPropagation::parse)
            .with("osd:T", OrderedStatistics::parse)
            .with(NearMl.NAME, NearMl::parse)
            .with("algebraic", Algebraic::parse)
            .with(SuccessiveCancellation.PLAIN, SuccessiveCancellation::parse)
            .with(SuccessiveCancellation.LIST, SuccessiveCancellation::parse);

    /** The values of --select. */
    public static final Registry<SelectionKind> SELECTIONS = new Registry<SelectionKind>()
            .with("none", (request, _) -> none(request))
            .with("random", (request, _) -> Selection.random(request.top()))
            .with("all", (request, _) -> all(request))
            .with("gps", (request, _) -> ranked(request, ModelKind.GPS))
            .with("compact", (request, _) -> ranked(request, ModelKind.COMPACT))
            .with("adaptive", AdaptiveSelection::of)
            .with("greedy", (request, _) -> Greedy.of(request))
            .with(Guessing.NAME, Guessing::of);

    public interface ConstituentKind extends BiFunction<DecoderRequest, Registry.Spelling, Constituent> {}

    public interface SelectionKind extends BiFunction<DecoderRequest, Constituent, Selection> {}

    private Decoders() {}

    /** Checks the choices and loads the models. */
    public static DecoderSpec of(Configuration given) {
        Choices choices = given.choices();
        DecoderRequest request = new DecoderRequest(given.withDecoder());
        Constituent first = constituent(request, Options.DECODER);
        if (choices.is(Options.OUTPUT, "llr")) {
            Posteriors.requireOneRun(first, choices);
        }
        if (!first.takesPaths()) {
            // The stored formats give every decoder a selection. For this kind, its keys come before the decoder's.
            String key = Options.DECODER.key();
            request.settings
                    .put(Options.SELECT.key(), "none")
                    .put(Options.TOP.key(), 1)
                    .set(key, request.settings.remove(key));
        }
        List<Ensemble> stages = new ArrayList<>(List.of(ensemble(request, first)));
        if (choices.has(Options.POST)) {
            Constituent second = constituent(request, Options.POST);
            // The selection is the first decoder's. A list decoder needs none.
            boolean alone = first.takesPaths() && second instanceof SuccessiveCancellation sc && sc.list() > 0;
            require(
                    !first.takesPaths() || !second.takesPaths() || alone,
                    Options.DECODER + " and " + Options.POST
                            + " cannot both run BP, or anything else that selects paths; try "
                            + Options.POST.with("osd:2"));
            stages.add(alone ? new Ensemble(second) : ensemble(request, second));
        }
        DecoderSpec spec = request.finish(stages, Advice.on(request, stages));
        boolean selects = given.code().puncturedParity() > 0
                || choices.changes(Options.TOP)
                || (choices.has(Options.SELECT) && !choices.is(Options.SELECT, "none"));
        require(
                !selects || spec.constituents().anyMatch(Constituent::takesPaths),
                spec.label() + " runs no BP, nor anything else that a permutation can change, so it takes no "
                        + Options.GROUP + ", " + Options.SELECT + " or " + Options.TOP);
        return spec;
    }

    /** A constituent alone, for a job that labels given permutations. */
    public static DecoderSpec forLabels(Configuration given) {
        given.choices().refuse("on labelling", Options.FOR_ENSEMBLE);
        given.choices().refuseChanges("on labelling", List.of(Options.SCORER, Options.OUTPUT));
        DecoderRequest request = new DecoderRequest(given.withDecoder());
        Constituent constituent = constituent(request, Options.DECODER);
        if (constituent instanceof OwnConstituent own) {
            own.requireCanPermute();
        }
        return request.finish(List.of(new Ensemble(constituent)), List.of());
    }

    public static DecoderSpec nearMl(Code code) {
        return forLabels(new Configuration(code, Choices.NONE.with(Options.DECODER, NearMl.NAME), List.of()));
    }

    /** The warning for near-ML searches that ran out of budget. */
    public static String outOfBudget(long searches, long words) {
        return Text.format(
                "warning: %,d of %,d searches ran out of budget, so those words may have a likelier codeword",
                searches, words);
    }

    /** Makes the constituent that {@code option} names. In the settings, its name comes before its own options. */
    private static Constituent constituent(DecoderRequest request, Option<String> option) {
        String given = request.take(option);
        if (option.equals(Options.DECODER) && request.own().isPresent()) {
            request.constituent = given;
            return OwnConstituent.of(request, request.own().get());
        }
        Registry.Spelling name = CONSTITUENTS.read(given, option);
        request.constituent = name.syntax();
        Constituent made = CONSTITUENTS.get(name).apply(request, name);
        request.settings.put(option.key(), made.name());
        return made;
    }

    private static Ensemble ensemble(DecoderRequest request, Constituent constituent) {
        if (!constituent.takesPaths()) {
            return new Ensemble(constituent);
        }
        Registry.Spelling spelling = SELECTIONS.read(
                request.choices.find(Options.SELECT).orElseGet(() -> defaultSelection(request, constituent)),
                Options.SELECT);
        String name = spelling.syntax();
        int top = request.choices.get(Options.TOP);
        request.settings.put(Options.SELECT.key(), name).put(Options.TOP.key(), top);
        if (constituent instanceof OwnConstituent own && permutes(name)) {
            own.requireCanPermute();
        }
        Selection selection = SELECTIONS.get(spelling).apply(request, constituent);
        boolean keepsTop = request.took(Options.TOP);
        require(
                top == 1 || keepsTop,
                Options.TOP + " applies to selections that keep a given number of permutations, not to " + name);
        String group = request.code()
                .permutations()
                .name()
                .filter(_ -> !name.equals(Guessing.NAME))
                .map(kind -> kind + " ")
                .orElse("");
        String label = group
                + (name.equals("none") ? "" : name + "+")
                + constituent.name()
                + (keepsTop ? " top " + request.settings.path(Options.TOP.key()) : "");
        return new Ensemble(constituent, selection, label);
    }

    /** Whether the selection of this name permutes words. */
    static boolean permutes(String selection) {
        return !selection.equals("none") && !selection.equals(Guessing.NAME);
    }

    private static Selection none(DecoderRequest request) {
        require(
                request.code().permutations().startsWithIdentity(),
                Options.PERMUTATIONS + " has no effect with " + Options.SELECT.with("none")
                        + "; leave one of them out");
        return Selection.NONE;
    }

    /** The affine group of length 256 takes seconds a word, and the next one a minute. */
    private static Selection all(DecoderRequest request) {
        int count = request.permutations().count();
        require(
                count <= 1 << 20,
                Options.SELECT.with("all") + " would make " + count + " runs on every word of "
                        + request.code().name() + ", and would not finish; use " + Options.SELECT.with("adaptive"));
        return Selection.first(count);
    }

    /** Mistakes in the options come before a missing model. */
    private static Selection ranked(DecoderRequest request, ModelKind kind) {
        int top = request.top();
        kind.requireCanRank(request.permutations(), Options.SELECT.with("compact"));
        return Selection.ranked(request.code(), request.ranker(kind), top);
    }

    /**
     * The default selection. It is adaptive, unless the other options ask for a ranker or for a number of paths, or
     * permutations are of no use.
     */
    private static String defaultSelection(DecoderRequest request, Constituent constituent) {
        if (request.choices.is(Options.OUTPUT, "llr")) {
            return "none";
        }
        if (request.gave(ModelKind.GPS)) {
            return "gps";
        }
        if (constituent instanceof OwnConstituent) {
            require(
                    request.gave(ModelKind.COMPACT) || !request.choices.changes(Options.TOP),
                    Options.TOP + " needs a selection for " + constituent.name() + "; add "
                            + Options.SELECT.with("random") + ", or the " + Options.WEIGHTS + " of a ranker");
            return request.gave(ModelKind.COMPACT) ? "compact" : "none";
        }
        if (request.code().structure() instanceof Ldpc
                && !request.gave(ModelKind.COMPACT)
                && Options.FOR_GROUP.stream().noneMatch(request.choices::has)) {
            return request.choices.changes(Options.TOP) ? Guessing.NAME : "none";
        }
        boolean trivial = request.code().permutations().isTrivial();
        if (constituent instanceof SuccessiveCancellation sc && !trivial && !request.gave(ModelKind.COMPACT)) {
            return request.choices.has(Options.TOP) ? "greedy" : sc.list() == 0 ? "adaptive" : "none";
        }
        boolean ranked = request.choices.has(Options.TOP) || request.gave(ModelKind.COMPACT);
        return trivial ? "none" : ranked ? "compact" : "adaptive";
    }
}
