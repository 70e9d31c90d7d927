package org.perm2vec.internal.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.perm2vec.internal.code.AffineMaps;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.ReedMuller;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.option.Options;

/** What a user should know about a decoder that runs, but is a poor choice for its code. */
public final class Advice {
    /** With fewer chains than this, an ensemble of successive cancellation gains little. */
    private static final int FEW_CHAINS = 64;

    /** A matrix is sparse if no row has a one in more than one of this many columns. */
    private static final int SPARSE_SHARE = 6;

    private Advice() {}

    static List<String> on(DecoderRequest request, List<Ensemble> stages) {
        List<String> advice = new ArrayList<>(onPolarCode(request, stages.getFirst()));
        for (Ensemble stage : stages) {
            if (stage.constituent() instanceof BeliefPropagation bp) {
                if (bp.rule() != BpSettings.Rule.WBP
                        && !request.choices.has(Options.ITERATIONS)
                        && isSparseFile(bp.code())) {
                    advice.add(bp.code().name() + " is sparse, and BP on such a matrix needs more than the default "
                            + Options.ITERATIONS.fallback() + " iterations; try " + Options.ITERATIONS.with(50));
                }
                String selection = request.settings.path(Options.SELECT.key()).asText();
                if (Decoders.permutes(selection) && !bp.isChangedBy(bp.code().permutations())) {
                    advice.add(sameRuns(bp.code()) + ", or use " + Options.SELECT.with(Guessing.NAME));
                }
            }
        }
        return advice;
    }

    /** The warning for permutations that preserve BP's graph. */
    public static String sameRuns(Code code) {
        return "warning: these permutations preserve the Tanner graph of " + code.name()
                + ", so they cannot change the result of BP; break that symmetry with " + Options.DROP_CHECK.with(0)
                + " or a " + Options.GRAPH;
    }

    private static boolean isSparseFile(Code code) {
        ParityCheck h = code.h();
        return code.matrix().equals("file")
                && code.structure() == null
                && IntStream.range(0, h.rows()).allMatch(r -> SPARSE_SHARE * h.rowDegree(r) <= h.n());
    }

    private static List<String> onPolarCode(DecoderRequest request, Ensemble first) {
        Code code = request.code();
        if (code.structure() instanceof ReedMuller rm) {
            // BP is as good as any on a repetition code or a single parity check.
            return request.choices.has(Options.DECODER) || rm.r() == 0 || rm.r() == rm.m() - 1
                    ? List.of()
                    : List.of(Options.DECODER.with(SuccessiveCancellation.PLAIN) + " is far better on " + code.name()
                            + " than BP, the default");
        }
        boolean selects = !first.selection().equals(Selection.NONE) || !request.choices.has(Options.SELECT);
        if (!(first.constituent() instanceof SuccessiveCancellation sc)
                || sc.list() > 0
                || !selects
                || Options.FOR_GROUP.stream().anyMatch(request.choices::has)) {
            return List.of();
        }
        long chains =
                sc.polar().distinctChains(code.permutations()).limit(FEW_CHAINS).count();
        // With one block it is a Reed-Muller code, which has few chains only if it is short.
        return chains == FEW_CHAINS || new AffineMaps(sc.polar().set()).blocks().size() == 1
                ? List.of()
                : List.of((chains == 1
                                ? "no permutation of " + code.name() + " can change the result of sc"
                                : code.name() + " has only " + chains + " permutations that differ for sc")
                        + ", so an ensemble gains " + (chains == 1 ? "nothing" : "little") + "; try "
                        + Options.DECODER.with("scl:8"));
    }
}
