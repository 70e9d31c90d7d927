package org.perm2vec.internal.decode;

import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankingModel;

/**
 * Runs a {@link RankingModel}: its screen on the whole group or on the preselection's list, then its network on the
 * shortlist. One thread may use it.
 */
public final class Ranking implements Selection.Round {
    private final int top;
    private final int shortlist;

    /** The length of the preselection's list, or 0 in a group without one. */
    private final int listed;

    private final @Nullable Scorer screen;
    private final Scorer scorer;

    /** It lives as long as the worker. */
    public Ranking(Worker worker, RankingModel ranker, int top) {
        Code code = worker.code();
        this.top = top;
        listed = ranker.listed() > 0 ? Math.max(top, ranker.listed()) : 0;
        int candidates = listed > 0 ? listed : code.permutations().count();
        shortlist = Math.max(top, ranker.shortlist());
        scorer = worker.scorer(ranker.network());
        screen = ranker.screen() == null || shortlist >= candidates ? null : worker.scorer(ranker.screen());
    }

    /** The best permutations of each listed word, best first. Valid until the next call. */
    public Trials rank(Batch batch, int[] words, int count) {
        Trials candidates = batch.candidates(words, count, listed);
        return scorer.rank(batch, screen == null ? candidates : screen.rank(batch, candidates, shortlist), top);
    }

    @Override
    public void run(Worklist words, ConstituentRunner runner) {
        runner.attempt(words, rank(words.batch, words.numbers, words.count));
    }
}
