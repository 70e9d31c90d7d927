package org.perm2vec.internal.decode;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;
import org.perm2vec.internal.hardware.Workload;
import org.perm2vec.internal.model.RankingModel;

/** How the permutations of a word are chosen. Immutable. */
public interface Selection extends Serializable {
    String name();

    /** The permutations that the user chose to run on a word; 0 if that is not the user's choice. */
    default int top() {
        return 0;
    }

    default Optional<RankingModel> model() {
        return Optional.empty();
    }

    /** See {@link Workload#workPerWord}; {@code run} is that of one BP run. */
    double workPerWord(Code code, double run);

    /** One worker's rounds. Between them the ensemble drops the words that it can certify. */
    List<Round> rounds(Code code, Worker worker);

    /** Chooses permutations for the listed words. The trials are valid until the next call. */
    interface Round {
        Trials plan(Worklist words);

        /** The same permutations for every word. */
        static Round of(int[] permutations) {
            return words -> Trials.shared(words.numbers, words.count, permutations);
        }
    }
}
