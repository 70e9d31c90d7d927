package org.perm2vec.internal.decode;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankingModel;
import org.perm2vec.internal.request.DecoderRequest;

/**
 * All permutations, in rounds that double in size, until the word is provably the maximum-likelihood codeword. Neighbours in the
 * group's numbering fail on the same words, so the order jumps by the golden ratio. A model, if there is one, adds a round of its
 * favourites once the words left are hard enough that ranking costs less than the runs it saves.
 */
record AdaptiveSelection(@Nullable RankingModel ranker) implements Selection {
    private static final int LEAST_GROUP_TO_RANK = 512;
    /** Ranking a word costs about as much as this many runs. */
    private static final int RUNS_BEFORE_RANKING = 64;

    private static final int RANKED_RUNS = 16;

    /** Ranking saves about a tenth of the runs. That outweighs its own cost only where runs are both many and dear. */
    static Selection of(DecoderRequest request, BpSettings.Rule rule) {
        Code code = request.code();
        boolean pays = !code.isAffine()
                && rule == BpSettings.Rule.WBP
                && code.permutations().count() >= LEAST_GROUP_TO_RANK;
        Optional<Model> model =
                pays || request.gave(ModelKind.COMPACT) ? request.find(ModelKind.COMPACT, rule) : Optional.empty();
        RankingModel ranker = model.map(found -> found.ranker(code)).orElse(null);
        RankedSelection.requireListable(code, ranker == null ? 0 : ranker.sweep());
        return code.isAffine() ? new WideningSelection(ranker) : new AdaptiveSelection(ranker);
    }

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
        return code.permutations().count() / 32.0 * run;
    }

    @Override
    public List<Round> rounds(Code code, Worker worker) {
        int group = code.permutations().count();
        long jump = LongStream.iterate((long) (0.382 * group), step -> step + 1)
                .filter(step ->
                        BigInteger.valueOf(step).gcd(BigInteger.valueOf(group)).equals(BigInteger.ONE))
                .findFirst()
                .orElseThrow();
        List<Round> rounds = new ArrayList<>();
        for (int done = 0, end; done < group; done = end) {
            if (ranker != null && done == RUNS_BEFORE_RANKING) {
                rounds.add(new Ranking(code, ranker, RANKED_RUNS, worker::scorer));
            }
            end = Math.clamp(2L * done, 1, group);
            rounds.add(Round.of(IntStream.range(done, end)
                    .map(i -> (int) (i * jump % group))
                    .toArray()));
        }
        return rounds;
    }
}
