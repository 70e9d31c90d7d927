package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.Objects;
import java.util.function.BiFunction;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.request.DecoderRequest;

/** The decoders and selections that a user can name. */
public final class Decoders {
    /** The values of --decoder and --post. */
    public static final Registry<Kind> KINDS = new Registry<Kind>()
            .with("bp", BpEnsemble::parse)
            .with("wbp", BpEnsemble::parse)
            .with("min-sum", BpEnsemble::parse)
            .with("osd:T", OrderedStatistics::parse)
            .with(NearMl.NAME, NearMl::parse)
            .with("algebraic", Algebraic::parse);

    /** The values of --select. */
    public static final Registry<SelectionKind> SELECTIONS = new Registry<SelectionKind>()
            .with("none", (_, _) -> FixedSelection.NONE)
            .with("random", (request, _) -> new RandomSelection(request.topOrOne()))
            .with("all", (request, _) -> FixedSelection.all(request.code()))
            .with("gps", (request, rule) -> RankedSelection.of(request, ModelKind.GPS, rule))
            .with("compact", (request, rule) -> RankedSelection.of(request, ModelKind.COMPACT, rule))
            .with("adaptive", AdaptiveSelection::of);

    public interface Kind extends BiFunction<DecoderRequest, Registry.Spelling, DecoderSpec> {}

    public interface SelectionKind extends BiFunction<DecoderRequest, BpSettings.Rule, Selection> {}

    private Decoders() {}

    /** Checks a request and loads its models. An option of BP is refused if no BP runs, and so is a model that is not used. */
    public static DecoderSpec of(DecoderRequest request) {
        DecoderSpec spec = KINDS.parse(request.decoder(), "--decoder", (kind, name) -> kind.apply(request, name));
        if (request.post() != null) {
            spec = new Cascade(spec, KINDS.parse(request.post(), "--post", (kind, name) -> kind.apply(request, name)));
        }
        require(
                spec.runsBp() || !request.tunesBp(),
                spec.label() + " runs no BP, so it takes no --group, --select, --top, --iterations or --min-sum-scale");
        request.requireAllUsed(spec.models());
        return spec;
    }

    public static DecoderSpec nearMl(Code code) {
        return of(DecoderRequest.of(code, NearMl.NAME, "none", 1, null));
    }

    /** The warning for near-ML searches that ran out of budget. */
    public static String outOfBudget(long searches, long words) {
        return Text.format(
                "warning: %,d of %,d searches ran out of budget, so those words may have a likelier codeword",
                searches, words);
    }

    /** The default is adaptive, unless the other options ask for a ranker or the code has no permutations. */
    static Selection selection(DecoderRequest request, BpSettings.Rule rule) {
        String code = request.code().name();
        int group = request.code().permutations().count();
        boolean trivial = request.code().permutations().isTrivial();
        int top = request.topOrOne();
        boolean ranked = request.top() != null || request.gave(ModelKind.COMPACT);
        String unasked = request.gave(ModelKind.GPS) ? "gps" : trivial ? "none" : ranked ? "compact" : "adaptive";
        return SELECTIONS.parse(Objects.requireNonNullElse(request.select(), unasked), "--select", (kind, name) -> {
            // Mistakes in the options come before a missing model.
            require(top >= 1, "--top must be at least 1, not " + top);
            require(
                    !name.syntax().equals("none")
                            || request.code().permutations().startsWithIdentity(),
                    "--permutations has no effect with --select none; leave one of them out");
            require(
                    !trivial || name.syntax().equals("none"),
                    "--select " + name.text() + " needs automorphisms, and none were found in " + code
                            + "; give generators with --automorphisms, or use --select none");
            require(top <= group, "--top " + top + " is more than the " + group + " permutations of " + code);
            Selection selection = kind.apply(request, rule);
            require(
                    top == 1 || selection.top() > 0,
                    "--top applies to selections that keep a given number of permutations, not to " + name.text());
            return selection;
        });
    }
}
