package org.perm2vec.internal.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Sampling;

/** The work done so far on one Eb/N0, and the rule for what comes next. Steps of any size lead to the same counts. */
abstract class PointState {
    final Experiment experiment;
    final WordStream stream;

    /** This job's share of the plan's budget. */
    final long errors;

    final long maxWords;

    /** One tally for each stratum. Plain sampling has only one. */
    final Tally[] tallies;

    /** The words that each stratum should reach before the next decision. */
    final long[] targets;

    // Snapshot describes these, which it stores.
    double passed;
    long cutAt;
    double seconds;

    private final Plan plan;
    private final Stripes stripes;

    PointState(Plan plan, WordStream stream) {
        this.plan = plan;
        experiment = plan.experiment();
        this.stream = stream;
        stripes = new Stripes(plan.part());
        errors = Math.ceilDiv(plan.get(Options.ERRORS), plan.part().count());
        maxWords = stripes.share(plan.get(Options.MAX_WORDS));
        tallies = new Tally[experiment.strata()];
        Arrays.fill(tallies, Tally.NONE);
        targets = new long[tallies.length];
    }

    /** Starts as far on as the history allows. */
    static PointState start(Plan plan, WordStream stream, History history) {
        PointState state = plan.experiment().sampling() == Sampling.PLAIN
                ? new PlainPoint(plan, stream)
                : new StratifiedPoint(plan, stream);
        history.furthest(state::wouldReach).ifPresent(state::restore);
        return state;
    }

    /** The precision at which it ends: the word errors, or the reciprocal of the FER's relative width. */
    abstract double goal();

    /** Whether it has reached its {@link #goal}, at the end of a block or a round, where alone it may stop for that. */
    abstract boolean precise();

    /**
     * Runs about {@code words} more words. If the decoder is {@code slow}, each worker gets an equal share of them,
     * however small.
     */
    abstract void advance(RangeRunner runner, long words, boolean slow);

    /** How much of the {@link #goal} it has reached, on a scale that grows in proportion to the words. */
    abstract double precision();

    /** Whether the counts so far give a sound estimate. */
    boolean canEnd() {
        return total().words() > 0;
    }

    /** The states worth keeping. */
    Stream<Snapshot> snapshots() {
        return Stream.of(snapshot());
    }

    final Stop stop() {
        if (total().words() >= maxWords) {
            return Stop.WORDS;
        }
        return precise() ? Stop.ERRORS : secondsLeft() <= 0 && canEnd() ? Stop.TIME : Stop.NOTHING;
    }

    final double secondsLeft() {
        return plan.get(Options.MAX_SECONDS) - seconds;
    }

    /** How near the point is to the first of its limits, from 0 to 1. */
    final double progress() {
        return Math.min(
                1,
                Math.max(
                        precision(),
                        Math.max((double) total().words() / maxWords, seconds / plan.get(Options.MAX_SECONDS))));
    }

    /** At most {@code words} of this job's words, from its word {@code first} on. */
    final WordRange range(int stratum, long first, long words, long errorLimit) {
        return new WordRange(stream, stratum, stripes.word(first), Math.min(words, stripes.run(first)), errorLimit);
    }

    final Point result() {
        Point.Source source = new Point.Source(
                plan.get(Options.SEED), plan.part().index(), plan.part().count());
        return new Point(experiment, stream.ebn0Db(), List.of(tallies), List.of(source), seconds, stop());
    }

    final Tally total() {
        return Arrays.stream(tallies).reduce(Tally.NONE, Tally::plus);
    }

    final Snapshot snapshot() {
        List<Snapshot.Stratum> strata = IntStream.range(0, tallies.length)
                .filter(s -> targets[s] > 0 || tallies[s].words() > 0)
                .mapToObj(s -> new Snapshot.Stratum(s, targets[s], tallies[s]))
                .toList();
        return new Snapshot(stream.ebn0Db(), plan.part().toString(), passed, cutAt, seconds, strata);
    }

    private boolean wouldReach(Snapshot saved) {
        return saved.ebn0Db() == stream.ebn0Db()
                && saved.part().equals(plan.part().toString())
                && saved.passed() < goal()
                && saved.committed() <= maxWords
                && (saved.cutAt() == 0 || saved.cutAt() == maxWords);
    }

    private void restore(Snapshot saved) {
        passed = saved.passed();
        cutAt = saved.cutAt();
        seconds = saved.seconds();
        for (Snapshot.Stratum one : saved.strata()) {
            tallies[one.stratum()] = one.counts();
            targets[one.stratum()] = one.target();
        }
    }
}
