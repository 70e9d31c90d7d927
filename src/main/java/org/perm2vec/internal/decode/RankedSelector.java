package org.perm2vec.internal.decode;

import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.Words;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.model.Ranker;

/** The best permutations by a trained model. */
public final class RankedSelector implements Selector {
    private final int top;
    private final int shortlist;
    private final int[] all;
    private final @Nullable Scorer screen;
    private final Scorer scorer;
    private int[] screened = new int[0];
    private int[] chosen = new int[0];

    public RankedSelector(Code code, Ranker ranker, int top, ScorerBackend scorers, int worker) {
        this.top = top;
        all = Trials.range(code.permutations().count());
        shortlist = Math.max(top, ranker.shortlist());
        scorer = scorers.open(code, ranker.network(), worker);
        RankNetwork first = ranker.screen();
        try {
            screen = first == null || shortlist >= all.length ? null : scorers.open(code, first, worker);
        } catch (RuntimeException e) {
            scorer.close();
            throw e;
        }
    }

    /** The best permutations of each listed word, best first. Valid until the next call. */
    public Trials rank(Words batch, int[] words, int count) {
        if (chosen.length < count * top) {
            chosen = new int[Math.multiplyExact(batch.count(), top)];
            screened = new int[screen == null ? 0 : Math.multiplyExact(batch.count(), shortlist)];
        }
        Trials candidates = Trials.shared(words, count, all);
        if (screen != null) {
            screen.rank(batch, candidates, shortlist, screened);
            candidates = Trials.perWord(words, count, screened, shortlist);
        }
        scorer.rank(batch, candidates, top, chosen);
        return Trials.perWord(words, count, chosen, top);
    }

    @Override
    public Trials plan(int round, Batch batch, int[] words, int count) {
        return rank(batch.words(), words, count);
    }

    @Override
    public void close() {
        try (scorer) {
            if (screen != null) {
                screen.close();
            }
        }
    }
}
