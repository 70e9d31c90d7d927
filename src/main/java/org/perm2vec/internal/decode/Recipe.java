package org.perm2vec.internal.decode;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Ranker;

/**
 * All that determines a decoder's output, and nothing about the hardware. Immutable.
 *
 * @param bp the BP runs; null if the finisher decodes alone
 * @param ranker the model of a learnt selection, or the optional one of the adaptive selection
 * @param finisher what decodes the words that BP leaves uncertified
 */
public record Recipe(
        Code code,
        @Nullable BpSettings bp,
        Selection selection,
        int top,
        @Nullable Ranker ranker,
        Finisher.Choice finisher)
        implements Serializable {
    public Recipe {
        int group = code.permutations().count();
        BadInputException.require(top >= 1, "--top must be at least 1, not " + top);
        if (group == 1 && selection != Selection.NONE) {
            throw new BadInputException(
                    "--select " + Names.of(selection) + " needs automorphisms, and none were found in " + code.name()
                            + "; give generators with --automorphisms, or use --select none");
        }
        BadInputException.require(
                top <= group, "--top " + top + " is more than the " + group + " permutations of " + code.name());
        BadInputException.require(
                top == 1 || selection.takesTop(),
                "--top applies to --select random, gps and compact, not to " + Names.of(selection));
        finisher.check(code);
    }

    /** BP with a selection that needs no model. */
    public static Recipe of(Code code, BpSettings bp, Selection selection, int top) {
        return new Recipe(code, bp, selection, top, null, Finisher.Choice.NONE);
    }

    public static Recipe ranked(Code code, BpSettings bp, Ranker ranker, int top) {
        return new Recipe(
                code,
                bp,
                ranker.screen() == null ? Selection.GPS : Selection.COMPACT,
                top,
                ranker,
                Finisher.Choice.NONE);
    }

    /** A decoder without BP. */
    public static Recipe alone(Code code, Finisher.Choice decoder) {
        return new Recipe(code, null, Selection.NONE, 1, null, decoder);
    }

    /** The rough cost of a noisy word, in multiply-adds of a network. It sizes budgets without a clock, so they repeat. */
    public double workPerWord() {
        if (bp == null) {
            return 30.0 * code.n() * (code.n() - code.k()) * Math.pow(2, finisher.order());
        }
        int group = code.permutations().count();
        double runs = selection == Selection.ALL ? group : selection == Selection.ADAPTIVE ? group / 32.0 : top;
        double work = runs * code.h().ones() * bp.iterations() * (bp.rule() == BpSettings.Rule.WBP ? 30 : 12);
        if (ranker != null && selection != Selection.ADAPTIVE) {
            work += ranker.screen() == null
                    ? (double) group * ranker.network().multiplyAdds()
                    : (double) ranker.shortlist() * ranker.network().multiplyAdds() + 20.0 * group * code.n();
        }
        return work;
    }

    /** A short name for legends, such as "gps+bp top 5". */
    public String label() {
        if (bp == null) {
            return finisher.toString();
        }
        return (selection == Selection.NONE ? "" : Names.of(selection) + "+")
                + Names.of(bp.rule())
                + (selection.takesTop() ? " top " + top : "")
                + (finisher.equals(Finisher.Choice.NONE) ? "" : ", post " + finisher);
    }
}
