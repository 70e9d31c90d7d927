package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.GuessRunner;
import org.perm2vec.internal.backend.Guesses;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/**
 * Runs BP once on each word. Where that gives no codeword, it forces a few bits to each of their values and runs BP
 * again, as in the augmented BP of Varnica, Fossorier and Kavčić. It needs no automorphisms.
 *
 * <p>A small budget guesses all its bits at once. A large one does better in stages: each run chooses one more bit for
 * the two runs that follow it. The earlier stages take half the runs, which is worth it only when there are many.
 */
final class Guessing implements Selection.Round {
    static final String NAME = "guess";
    private static final Option<Integer> TOP = Options.TOP.byDefault(16);
    private static final int LEAST_TOP_IN_STAGES = 32;
    private static final int MOST_TOP = 2 << Guesses.DEEPEST;
    /** A word's first codeword may be a wrong one, so it goes on until this many stages have ended with one. */
    private static final int STAGES_WITH_CODEWORD = 3;

    /** The plan of a search: {@code count} stages, each of which guesses {@code bits} more bits. */
    private record Stages(int count, int bits) implements Serializable {
        static Stages of(int top) {
            int log = Integer.numberOfTrailingZeros(top);
            return top < LEAST_TOP_IN_STAGES ? new Stages(1, log) : new Stages(log - 1, 1);
        }

        int depth() {
            return count * bits;
        }
    }

    private final Stages plan;
    private final Batch batch;
    private final int n;
    /** One for each graph. The runs on the first choose the bits. */
    private final List<GuessRunner> runners;

    private final GuessRanking ranking;
    private final int[] unsolved;
    /** By a word's number, the stages that have ended with a codeword for it. */
    private final int[] solvedStages;

    private float[] sums = new float[0];

    private Guessing(Worker worker, BeliefPropagation bp, Stages plan) {
        this.plan = plan;
        batch = worker.batch();
        n = bp.code().motherLength();
        runners = bp.graphs().stream().map(batch::guessing).toList();
        ranking = new GuessRanking(bp.code(), bp.graphs().getFirst().graph());
        unsolved = new int[batch.capacity()];
        solvedStages = new int[batch.capacity()];
    }

    static Selection of(DecoderRequest request, Constituent constituent) {
        if (!(constituent instanceof BeliefPropagation bp) || bp.rule() == BpSettings.Rule.WBP) {
            throw new BadInputException(
                    Options.SELECT.with(NAME) + " is for bp and min-sum, not " + constituent.name());
        }
        request.choices.refuse("with " + Options.SELECT.with(NAME) + ", which permutes nothing", Options.FOR_GROUP);
        int top = request.take(TOP);
        require(
                Integer.bitCount(top) == 1 && top >= 2 && top <= MOST_TOP,
                "with " + Options.SELECT.with(NAME) + ", " + TOP + " must be a power of two from 2 to " + MOST_TOP
                        + ", not " + top);
        Stages plan = Stages.of(top);
        int guessable = GuessRanking.guessable(bp.code(), bp.graphs().getFirst().graph()).length;
        require(
                plan.depth() <= guessable,
                TOP.with(top) + " guesses " + plan.depth() + " bits, and "
                        + bp.code().name() + " has only " + guessable + " in its checks");
        return new Selection(1 + top / 8.0, 0, null, worker -> List.of(new Guessing(worker, bp, plan)));
    }

    @Override
    public void run(Worklist words, ConstituentRunner runner) {
        runner.attempt(words, Trials.shared(words.numbers, words.count, new int[] {0}));
        int[] failed = Arrays.copyOf(unsolved, batch.unsolved(unsolved));
        Arrays.fill(solvedStages, 0, batch.count(), 0);
        int step = Guesses.mostPaths(n) >> plan.depth();
        for (int first = 0; first < failed.length; first += step) {
            search(words, Arrays.copyOfRange(failed, first, Math.min(failed.length, first + step)));
        }
    }

    private void search(Worklist list, int[] words) {
        // The first run is made again for its sums. That costs less than keeping them for all the words that need none.
        Guesses paths = new Guesses(words, words.length, 1, 0, new int[0]);
        runners.getFirst().attempt(paths, sumsFor(paths));
        for (int stage = 1; stage <= plan.count() && paths.rows() > 0; stage++) {
            paths = branch(paths);
            for (int graph = 0; graph < runners.size(); graph++) {
                runners.get(graph).attempt(paths, graph == 0 && stage < plan.count() ? sumsFor(paths) : null);
            }
            list.countRuns(paths.words(), paths.rows(), paths.each() * runners.size());
            if (stage < plan.count()) {
                countSolved(paths);
            }
        }
    }

    private float[] sumsFor(Guesses paths) {
        sums = sums.length < paths.paths() * n ? new float[paths.paths() * n] : sums;
        return sums;
    }

    private void countSolved(Guesses paths) {
        int count = batch.unsolved(unsolved);
        for (int row = 0; row < paths.rows(); row++) {
            solvedStages[paths.words()[row]] += Arrays.binarySearch(unsolved, 0, count, paths.words()[row]) < 0 ? 1 : 0;
        }
    }

    /** The next stage. Each path of a word that goes on is followed by one for each value of its next bits. */
    private Guesses branch(Guesses paths) {
        int[] words = Arrays.stream(paths.words()).filter(this::goesOn).toArray();
        int each = paths.each() << plan.bits();
        int depth = paths.depth() + plan.bits();
        IntBuffer forced = IntBuffer.allocate(words.length * each * depth);
        int[] chosen = new int[plan.bits()];
        for (int path = 0; path < paths.paths(); path++) {
            if (goesOn(paths.word(path))) {
                ranking.choose(paths, path, sums, chosen);
                for (int values = 0; values < 1 << plan.bits(); values++) {
                    forced.put(paths.forced(), path * paths.depth(), paths.depth());
                    for (int i = 0; i < chosen.length; i++) {
                        forced.put(2 * chosen[i] + (values >> i & 1));
                    }
                }
            }
        }
        return new Guesses(words, words.length, each, depth, forced.array());
    }

    private boolean goesOn(int word) {
        return solvedStages[word] < STAGES_WITH_CODEWORD;
    }
}
