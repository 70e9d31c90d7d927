package org.perm2vec.internal.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.channel.WordStream;

/**
 * Stratified sampling by the number of hard-decision errors. Work goes in rounds. Each spends its words where they
 * narrow the interval most, as judged from the rounds before.
 */
final class StratifiedPoint extends PointState {
    private static final int PILOT_WORDS = 512;
    private static final double GROWTH = 1.25;
    /** This share is spread as the channel would spread it, so an unexpected error floor is still found. */
    private static final double PROPORTIONAL_SHARE = 0.1;
    /**
     * A stratum is sampled once its probability is this share of the FER; until then it counts as all wrong in the
     * upper limit.
     */
    private static final double RELEVANT = 1e-3;

    /** The stratum just below the anchor gets at least this share, since the limits of all lighter ones rest on it. */
    private static final double EDGE_SHARE = 0.2;

    private static final int PROBES = 3;
    private static final int LEAST_WORDS = 16;
    private static final int LEAST_RANGE = 64;

    private final Strata strata;
    private final double targetWidth;

    /** The state before a round that the word limit cut short. A higher limit goes on from there. */
    private @Nullable Snapshot beforeCut;

    StratifiedPoint(Plan plan, WordStream stream) {
        super(plan, stream);
        strata = new Strata(experiment, stream.ebn0Db(), tallies);
        targetWidth = width(errors);
    }

    /** The relative width of a plain FER's interval at this many errors. */
    static double width(long errors) {
        return Interval.weighted(errors * 1e-20, errors * 1e-40, 1e-20).relativeWidth();
    }

    @Override
    double goal() {
        return 1 / targetWidth;
    }

    /** Within the first round, some likely strata have no words yet. */
    @Override
    boolean canEnd() {
        return total().words() > (betweenRounds() ? 0 : PILOT_WORDS);
    }

    @Override
    Stream<Snapshot> snapshots() {
        return Stream.concat(Stream.ofNullable(beforeCut), super.snapshots());
    }

    private boolean betweenRounds() {
        return IntStream.range(0, targets.length).allMatch(w -> tallies[w].words() >= targets[w]);
    }

    @Override
    boolean precise() {
        return betweenRounds() && strata.fer().relativeWidth() <= targetWidth;
    }

    @Override
    void advance(RangeRunner runner, long words, boolean slow) {
        if (betweenRounds()) {
            allocate();
        }
        long size = slow ? Math.ceilDiv(words, runner.fewest()) : Math.max(LEAST_RANGE, words / runner.width());
        List<WordRange> ranges = new ArrayList<>();
        long planned = 0;
        for (int w = strata.lightest(); w < targets.length; w++) {
            for (long first = tallies[w].words();
                    first < targets[w] && planned < words;
                    first += ranges.getLast().words()) {
                ranges.add(range(w, first, Math.min(size, targets[w] - first), Long.MAX_VALUE));
                planned += ranges.getLast().words();
            }
        }
        List<Tally> results = runner.run(ranges);
        for (int i = 0; i < results.size(); i++) {
            int w = ranges.get(i).stratum();
            tallies[w] = tallies[w].plus(results.get(i));
        }
    }

    /** Neyman's allocation for a total one step larger, scaled to what is left of the budget. */
    private void allocate() {
        long spent = total().words();
        double total = Math.max(PILOT_WORDS, GROWTH * spent);
        double[] need = strata.neymanShares();
        Interval fer = strata.fer();
        double relevant = RELEVANT * (fer.value() > 0 ? fer.value() : fer.high());
        // Until some stratum shows errors, each round also probes a few heavier ones, however unlikely they are.
        int heaviest = IntStream.range(0, tallies.length)
                .filter(w -> tallies[w].words() > 0)
                .max()
                .orElse(0);
        int anchor = strata.anchor();
        int probed = anchor > 0 ? 0 : heaviest + PROBES;
        double[] extra = new double[targets.length];
        for (int w = strata.lightest(); w < targets.length; w++) {
            double wanted = total
                    * ((1 - PROPORTIONAL_SHARE) * need[w]
                            + PROPORTIONAL_SHARE * strata.probability(w) / strata.sampledMass());
            wanted = Math.max(wanted, strata.extrapolates() && w == anchor - 1 ? EDGE_SHARE * total : 0);
            if (strata.probability(w) >= relevant || wanted >= 1 || w <= probed) {
                extra[w] = Math.max(0, Math.max(LEAST_WORDS, wanted) - tallies[w].words());
            }
        }
        double sum = Arrays.stream(extra).sum();
        long budget = Math.max(1, (long) Math.min(sum, total - spent));
        if (budget > maxWords - spent) {
            beforeCut = snapshot();
            cutAt = maxWords;
            budget = maxWords - spent;
        }
        passed = Math.max(passed, fer.value() > 0 ? 1 / fer.relativeWidth() : 0);
        // Rounding the running sum hands out exactly the budget.
        double running = 0;
        long given = 0;
        for (int w = targets.length - 1; w >= strata.lightest(); w--) {
            running += extra[w];
            long upTo = w == strata.lightest() ? budget : Math.min(budget, Math.round(running / sum * budget));
            targets[w] = tallies[w].words() + upTo - given;
            given = upTo;
        }
    }

    @Override
    double precision() {
        return Math.pow(targetWidth / strata.fer().relativeWidth(), 2);
    }
}
