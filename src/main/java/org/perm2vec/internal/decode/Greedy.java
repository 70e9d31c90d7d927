package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.List;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.AffineMaps;
import org.perm2vec.internal.code.PermutationTable;
import org.perm2vec.internal.code.Polar;
import org.perm2vec.internal.option.Options;

/** Runs each word on the affine maps that a {@link ChainBuilder} makes for it. They need not be in the code's table. */
final class Greedy implements Selection.Round {
    private final Polar polar;
    private final int top;
    private final ChainBuilder builder;
    /** One table of permutations holds this many words, with {@link #each} paths apiece. */
    private final int rows;

    private final int each;
    private final int[][] directions;
    private final char[] sources;
    private final int[] numbers;

    /** Makes each worker's round. */
    record GreedyRounds(Polar polar, int top) implements Selection.Rounds {
        @Override
        public List<Selection.Round> apply(Worker worker) {
            return List.of(new Greedy(polar, top, worker.kernels()));
        }
    }

    private Greedy(Polar polar, int top, Kernels kernels) {
        this.polar = polar;
        this.top = top;
        builder = new ChainBuilder(polar, top, kernels.hadamard());
        int paths = PathRunner.MADE_ENTRIES / polar.set().n();
        each = Math.min(top, paths);
        rows = paths / each;
        directions = new int[rows * top][polar.set().m()];
        sources = new char[rows * each * polar.set().n()];
        numbers = Trials.range(rows * each);
    }

    static Selection of(DecoderRequest request) {
        Polar polar = Polar.neededBy(request.code(), Options.SELECT.with("greedy"));
        request.choices.refuse(
                "with " + Options.SELECT.with("greedy") + ", which builds its own permutations", Options.FOR_GROUP);
        int top = request.top();
        return new Selection(top, 100.0 * top * polar.set().n() * polar.set().m(), null, new GreedyRounds(polar, top));
    }

    @Override
    public void run(Worklist words, ConstituentRunner runner) {
        int n = polar.set().n();
        float[] llr = words.batch.llrOf(words.numbers, words.count);
        for (int first = 0; first < words.count; first += rows) {
            Stopping.check();
            int[] some = Arrays.copyOfRange(words.numbers, first, Math.min(words.count, first + rows));
            for (int row = 0; row < some.length; row++) {
                builder.build(llr, some[row] * n, directions, row * top);
            }
            for (int done = 0; done < top; done += each) {
                int paths = Math.min(each, top - done);
                for (int p = 0; p < some.length * paths; p++) {
                    AffineMaps.expand(directions[p / paths * top + done + p % paths], 0, sources, p * n);
                }
                runner.attempt(
                        words,
                        Trials.perWord(some, some.length, numbers, paths),
                        polar.inColumns(new PermutationTable(n, sources)));
            }
        }
    }
}
