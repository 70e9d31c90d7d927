package org.perm2vec.internal.decode;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankingModel;

/**
 * How the paths of a word are chosen. Immutable.
 *
 * @param runs roughly how many paths a noisy word takes
 * @param work the rough cost of choosing them; see {@link Constituent#work}
 * @param ranker the model that it runs, if any
 */
public record Selection(double runs, double work, @Nullable RankingModel ranker, Rounds rounds)
        implements Serializable {
    /** The word as it is. */
    public static final Selection NONE = first(1);

    /** Makes one worker's rounds. Between them the ensemble drops the words that it can certify. */
    interface Rounds extends Function<Worker, List<Round>>, Serializable {}

    /** Gives the runner paths of the listed words: numbered permutations, or those of a {@link PathMaker}. */
    interface Round {
        void run(Worklist words, ConstituentRunner runner);

        /** The same permutations for every word. */
        static Round of(int[] permutations) {
            return of(words -> Trials.shared(words.numbers, words.count, permutations));
        }

        /** Numbered permutations for each listed word. */
        static Round of(Function<Worklist, Trials> choice) {
            return (words, runner) -> runner.attempt(words, choice.apply(words));
        }
    }

    /** The first permutations, for every word. */
    public static Selection first(int count) {
        return new Selection(count, 0, null, _ -> List.of(Round.of(Trials.range(count))));
    }

    /** Distinct permutations for each word, as a function of the key and the word's number. */
    public static Selection random(int top) {
        return new Selection(
                top,
                0,
                null,
                _ -> List.of(Round.of(
                        words -> words.batch.random(words.numbers, words.count, top, words.key, words.first))));
    }

    /** The best permutations by a trained model. */
    public static Selection ranked(Code code, RankingModel ranker, int top) {
        double group = code.permutations().count();
        double pass = (double) ranker.network().multiplyAdds();
        double screened = ranker.listed() > 0
                ? Preselection.work(code) + 60.0 * ranker.listed() * code.motherLength()
                : 20 * group * code.motherLength();
        double work = ranker.screen() == null ? group * pass : ranker.shortlist() * pass + screened;
        return new Selection(top, work, ranker, worker -> List.of(new Ranking(worker, ranker, top)));
    }
}
