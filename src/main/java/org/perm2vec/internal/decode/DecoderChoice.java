package org.perm2vec.internal.decode;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;

/** A decoder as the command line and the public API spell it. Null stands for an option that was not given. */
public record DecoderChoice(
        String decoder,
        @Nullable Integer iterations,
        @Nullable Float scale,
        @Nullable String select,
        @Nullable Integer top,
        @Nullable String post) {

    /** A decoder with BP and only these choices. */
    public static DecoderChoice of(String decoder, Selection selection, int top, @Nullable String post) {
        return new DecoderChoice(decoder, null, null, Names.of(selection), top, post);
    }

    public Recipe recipe(ModelChoice models) {
        Code code = models.code();
        if (decoder.startsWith("osd") || decoder.equals("algebraic")) {
            BadInputException.require(
                    iterations == null
                            && scale == null
                            && post == null
                            && (top == null || top == 1)
                            && (select == null || select.equals("none")),
                    "--decoder " + decoder
                            + " runs no BP, so it takes no --select, --top, --iterations, --min-sum-scale or --post");
            models.requireAllUsed(Selection.NONE, false);
            return Recipe.alone(
                    code, decoder.equals("algebraic") ? Finisher.Choice.ALGEBRAIC : Finisher.Choice.osd(decoder));
        }
        BpSettings bp = bp(models);
        Selection selection =
                select != null ? Names.parse(Selection.class, select, "--select") : defaultSelection(models);
        models.requireAllUsed(selection, bp.weights() != null);
        Finisher.Choice finisher = post == null ? Finisher.Choice.NONE : Finisher.Choice.osd(post);
        // Mistakes in the options come before a missing model.
        Recipe unranked = new Recipe(code, bp, selection, top == null ? 1 : top, null, finisher);
        return new Recipe(code, bp, selection, unranked.top(), models.ranker(selection, bp.rule()), finisher);
    }

    public BpSettings bp(ModelChoice models) {
        BadInputException.require(
                List.of("bp", "wbp", "min-sum").contains(decoder),
                "cannot use --decoder " + decoder
                        + "; choose from bp, wbp, min-sum, and to simulate or decode also osd:T and algebraic");
        BpSettings.Rule rule = Names.parse(BpSettings.Rule.class, decoder, "--decoder");
        BadInputException.require(
                scale == null || rule == BpSettings.Rule.MIN_SUM,
                "--min-sum-scale has no effect without --decoder min-sum");
        return models.bp(
                rule,
                iterations == null ? BpSettings.DEFAULT_ITERATIONS : iterations,
                scale == null ? BpSettings.DEFAULT_SCALE : scale);
    }

    /** Adaptive, unless the other options ask for a ranker or the code has no permutations. */
    private Selection defaultSelection(ModelChoice models) {
        if (models.gave(ModelKind.GPS)) {
            return Selection.GPS;
        }
        if (models.code().permutations().count() == 1) {
            return Selection.NONE;
        }
        return top != null || models.gave(ModelKind.COMPACT) ? Selection.COMPACT : Selection.ADAPTIVE;
    }
}
