package org.perm2vec.internal.decode;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.model.RankingModel;

/** Runs a {@link Ranker}: its screen on the whole group or on the sweep's list, then its network on the shortlist. One thread may use it. */
public final class Ranking implements Selection.Round {
    private final int top;
    private final int shortlist;
    private final int[] all;
    /** The length of the sweep's list, or 0 in a group without one. */
    private final int swept;

    private final @Nullable Scorer screen;
    private final Scorer scorer;

    /** The caller closes the scorers that it hands out. */
    public Ranking(Code code, RankingModel ranker, int top, Function<RankNetwork, Scorer> scorers) {
        this.top = top;
        int candidates = code.isAffine()
                ? Math.max(top, ranker.sweep())
                : code.permutations().count();
        swept = code.isAffine() ? candidates : 0;
        all = Trials.range(code.isAffine() ? 0 : candidates);
        shortlist = Math.max(top, ranker.shortlist());
        scorer = scorers.apply(ranker.network());
        screen = ranker.screen() == null || shortlist >= candidates ? null : scorers.apply(ranker.screen());
    }

    /** The best permutations of each listed word, best first. Valid until the next call. */
    public Trials rank(Batch batch, int[] words, int count) {
        Trials candidates = swept > 0 ? batch.sweep(words, count, 0, swept) : Trials.shared(words, count, all);
        return scorer.rank(batch, screen == null ? candidates : screen.rank(batch, candidates, shortlist), top);
    }

    @Override
    public Trials plan(Worklist words) {
        return rank(words.batch, words.numbers, words.count);
    }
}
