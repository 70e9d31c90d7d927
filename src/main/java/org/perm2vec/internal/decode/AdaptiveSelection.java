package org.perm2vec.internal.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankingModel;

/**
 * The {@code adaptive} selection. It runs a word on more and more permutations, until the word is provably the
 * maximum-likelihood codeword or no permutation is left to try.
 */
final class AdaptiveSelection {
    private static final int LEAST_GROUP_TO_RANK = 512;
    /** Ranking a word costs about as much as this many runs. */
    private static final int RUNS_BEFORE_RANKING = 64;

    /**
     * The length of a preselection's list after each round but the first. The last length, plus the one run of the
     * first round, is the budget.
     */
    private static final int[] LENGTHS = {7, 63, 255};

    private AdaptiveSelection() {}

    /**
     * Ranking saves about a tenth of the runs. That outweighs its own cost only where runs are both many and costly.
     */
    static Selection of(DecoderRequest request, Constituent constituent) {
        if (constituent instanceof SuccessiveCancellation sc) {
            return Agreement.of(request, sc.polar());
        }
        Group group = request.permutations();
        boolean pays = group.isListable() && constituent.name().equals("wbp") && group.count() >= LEAST_GROUP_TO_RANK;
        boolean ranks = request.gave(ModelKind.COMPACT)
                || (pays && request.find(ModelKind.COMPACT).isPresent());
        RankingModel ranker = ranks ? request.ranker(ModelKind.COMPACT) : null;
        return group.isListable()
                ? new Selection(group.count() / 32.0, 0, ranker, worker -> doubling(worker, ranker))
                : new Selection(16, Preselection.work(request.code()), ranker, worker -> widening(worker, ranker));
    }

    /**
     * All permutations, in rounds that double in size. Neighbours in the group's numbering fail on the same words, so
     * the order jumps by the golden ratio. A model adds a round of its best-ranked permutations once the words left are
     * hard enough that ranking costs less than the runs it saves.
     */
    private static List<Selection.Round> doubling(Worker worker, @Nullable RankingModel ranker) {
        int group = worker.code().permutations().count();
        long jump = LongStream.iterate((long) (0.382 * group), step -> step + 1)
                .filter(step -> ArithmeticUtils.gcd(step, group) == 1)
                .findFirst()
                .orElseThrow();
        List<Selection.Round> rounds = new ArrayList<>();
        for (int done = 0, end; done < group; done = end) {
            if (ranker != null && done == RUNS_BEFORE_RANKING) {
                rounds.add(new Ranking(worker, ranker, 16));
            }
            end = Math.clamp(2L * done, 1, group);
            rounds.add(Selection.Round.of(IntStream.range(done, end)
                    .map(i -> (int) (i * jump % group))
                    .toArray()));
        }
        return rounds;
    }

    /**
     * For a group that is too large to try whole. The rounds go down the preselection's list, and a model adds a round
     * of its best-ranked permutations.
     */
    private static List<Selection.Round> widening(Worker worker, @Nullable RankingModel ranker) {
        int longest = worker.code().permutations().mostCandidates();
        List<Selection.Round> rounds = new ArrayList<>();
        // The preselection costs many runs, and the best of a single decimation settles most words.
        rounds.add(Selection.Round.of(words -> words.batch.preselect(words.numbers, words.count, 1, 0, 1)));
        int done = 0;
        for (int length : LENGTHS) {
            int from = done;
            int to = Math.min(length, longest);
            if (from < to) {
                rounds.add(Selection.Round.of(words -> words.batch.preselect(words.numbers, words.count, from, to)));
            }
            done = length;
        }
        if (ranker != null) {
            rounds.add(2, new Ranking(worker, ranker, 8));
        }
        return rounds;
    }
}
