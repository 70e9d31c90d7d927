package org.perm2vec.internal.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.AffineSweep;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;
import org.perm2vec.internal.model.RankingModel;

/**
 * Adaptive selection in the affine group: the sweep's list grows round by round, until the word is certified or the budget of runs
 * is spent. The user's model, if there is one, adds a round of its favourites.
 */
record WideningSelection(@Nullable RankingModel ranker) implements Selection {
    /** The length of the list after each round but the first. With that round's one run, the last is the budget. */
    private static final int[] LENGTHS = {7, 63, 255};

    private static final int RANKED_RUNS = 8;

    @Override
    public String name() {
        return "adaptive";
    }

    @Override
    public Optional<RankingModel> model() {
        return Optional.ofNullable(ranker);
    }

    @Override
    public double workPerWord(Code code, double run) {
        return AffineSweep.work(code) + 16 * run;
    }

    @Override
    public List<Round> rounds(Code code, Worker worker) {
        int longest = AffineSweep.longestList(code);
        List<Round> rounds = new ArrayList<>();
        // The sweep costs many runs, and the best of a single decimation settles most words.
        rounds.add(words -> words.batch.sweep(words.numbers, words.count, 1, 0, 1));
        int done = 0;
        for (int length : LENGTHS) {
            int from = done;
            if (from < longest) {
                rounds.add(words -> words.batch.sweep(words.numbers, words.count, from, Math.min(length, longest)));
            }
            done = length;
        }
        if (ranker != null) {
            rounds.add(2, new Ranking(code, ranker, RANKED_RUNS, worker::scorer));
        }
        return rounds;
    }
}
