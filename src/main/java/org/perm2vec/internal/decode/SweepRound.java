package org.perm2vec.internal.decode;

import org.perm2vec.internal.backend.AffineSweep;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Workload;

/** The permutations that the {@link AffineSweep} ranks from {@code from} to before {@code to}. One thread may use it. */
public final class SweepRound implements Selection.Round {
    private final int from;
    private final int to;
    private final Grid listed = new Grid();

    public SweepRound(int from, int to) {
        this.from = from;
        this.to = to;
    }

    /** See {@link Workload#workPerWord}. */
    static double work(Code code) {
        return 8.0 * code.permutations().count() * Math.ceilDiv(code.n() - code.k(), 32);
    }

    /** Valid until the next call. */
    public Trials list(Batch batch, int[] words, int count) {
        int[] permutations = listed.of(count, to - from);
        batch.sweep(words, count, from, to, permutations);
        return Trials.perWord(words, count, permutations, to - from);
    }

    @Override
    public Trials plan(Worklist words) {
        return list(words.batch, words.numbers, words.count);
    }
}
