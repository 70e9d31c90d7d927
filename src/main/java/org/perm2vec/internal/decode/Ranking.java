package org.perm2vec.internal.decode;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.model.Ranker;

/** Runs a {@link Ranker}: its screen on the whole group or on the sweep's list, then its network on the shortlist. One thread may use it. */
public final class Ranking implements Selection.Round {
    private final int top;
    private final int shortlist;
    private final int[] all;
    private final @Nullable SweepRound sweep;
    private final @Nullable Scorer screen;
    private final Scorer scorer;
    private final Grid screened = new Grid();
    private final Grid chosen = new Grid();

    /** The caller closes the scorers that it hands out. */
    public Ranking(Code code, Ranker ranker, int top, Function<RankNetwork, Scorer> scorers) {
        this.top = top;
        int candidates = code.isAffine()
                ? Math.max(top, ranker.sweep())
                : code.permutations().count();
        sweep = code.isAffine() ? new SweepRound(0, candidates) : null;
        all = Trials.range(code.isAffine() ? 0 : candidates);
        shortlist = Math.max(top, ranker.shortlist());
        scorer = scorers.apply(ranker.network());
        screen = ranker.screen() == null || shortlist >= candidates ? null : scorers.apply(ranker.screen());
    }

    /** The best permutations of each listed word, best first. Valid until the next call. */
    public Trials rank(Batch batch, int[] words, int count) {
        Trials candidates = sweep != null ? sweep.list(batch, words, count) : Trials.shared(words, count, all);
        if (screen != null) {
            int[] passed = screened.of(count, shortlist);
            screen.rank(batch, candidates, shortlist, passed);
            candidates = Trials.perWord(words, count, passed, shortlist);
        }
        int[] best = chosen.of(count, top);
        scorer.rank(batch, candidates, top, best);
        return Trials.perWord(words, count, best, top);
    }

    @Override
    public Trials plan(Worklist words) {
        return rank(words.batch, words.numbers, words.count);
    }
}
