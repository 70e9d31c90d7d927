package org.perm2vec.internal.decode;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Ranker;

/**
 * All permutations, in rounds that double in size. Neighbours in the group's numbering fail on the same words, so the
 * order jumps by the golden ratio. A model, if there is one, adds a round of its favourites once the words left are hard
 * enough that ranking costs less than the runs it saves.
 */
final class AdaptiveSelector implements Selector {
    private static final int LEAST_GROUP_TO_RANK = 512;

    /** Ranking a word costs about as much as this many runs. */
    private static final int RUNS_BEFORE_RANKING = 64;

    private static final int RANKED_RUNS = 16;

    /** An empty round stands for the model's. */
    private final List<int[]> rounds = new ArrayList<>();

    private final @Nullable RankedSelector ranked;

    AdaptiveSelector(Code code, @Nullable Ranker ranker, ScorerBackend scorers, int worker) {
        int group = code.permutations().count();
        int step = (int) (0.382 * group);
        while (!BigInteger.valueOf(step).gcd(BigInteger.valueOf(group)).equals(BigInteger.ONE)) {
            step++;
        }
        int jump = step;
        boolean ranks = ranker != null && group > RUNS_BEFORE_RANKING;
        for (int done = 0; done < group; ) {
            if (ranks && done == RUNS_BEFORE_RANKING) {
                rounds.add(new int[0]);
            }
            int end = Math.min(group, Math.max(1, 2 * done));
            rounds.add(IntStream.range(done, end)
                    .map(i -> (int) ((long) i * jump % group))
                    .toArray());
            done = end;
        }
        ranked = ranker != null && ranks ? new RankedSelector(code, ranker, RANKED_RUNS, scorers, worker) : null;
    }

    /** Ranking saves about a tenth of the runs. That outweighs its own cost only where runs are both many and dear. */
    static boolean rankingPays(Code code, BpSettings.Rule rule) {
        return rule == BpSettings.Rule.WBP && code.permutations().count() >= LEAST_GROUP_TO_RANK;
    }

    @Override
    public int rounds() {
        return rounds.size();
    }

    @Override
    public Trials plan(int round, Batch batch, int[] words, int count) {
        int[] permutations = rounds.get(round);
        return ranked != null && permutations.length == 0
                ? ranked.rank(batch.words(), words, count)
                : Trials.shared(words, count, permutations);
    }

    @Override
    public void close() {
        if (ranked != null) {
            ranked.close();
        }
    }
}
