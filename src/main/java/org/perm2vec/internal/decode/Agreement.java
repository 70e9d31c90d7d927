package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.List;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Support;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.AffineMaps;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.PermutationTable;
import org.perm2vec.internal.code.Polar;
import org.perm2vec.internal.option.Options;

/**
 * The adaptive selection of successive cancellation. Every run gives a codeword, and the wrong ones seldom agree. So a
 * word is done once its likeliest codeword has come up a few times. The further that codeword leads the others, the
 * fewer times it must come up. Agreement proves nothing, so the word stays on the list for any later stage.
 */
final class Agreement implements Selection.Round {
    /** The runs of the first round, which settle a word if they all agree. */
    private static final int FIRST = 4;

    /** The fewest agreements that can settle a word. */
    private static final int FEWEST = 3;

    /**
     * The {@link Support#lead} that a word needs with {@link #FEWEST} agreements, with one more, and so on. Past the
     * end of this array, any lead will do.
     */
    private static final float[] LEADS = {2.5f, 1.8f, 1.4f, 1.2f};

    /** In a code of a lower distance than this, wrong runs agree more often. Each count above is then one more. */
    private static final int LARGE_DISTANCE = 16;

    /**
     * Where the code has far more chains than its table of permutations, the budget is this many times the size of the
     * table.
     */
    private static final int TABLES = 4;

    private final Polar polar;
    private final boolean hasCrc;
    private final int extra;
    /** The numbers of the table's permutations whose chains differ. */
    private final int[] distinct;
    /** The directions of further affine maps, which are not in the table. */
    private final int[][] beyond;
    /** The words that are not settled yet. */
    private final int[] open;

    private final char[] sources;

    private Agreement(Polar polar, int[] distinct, int[][] beyond, Worker worker) {
        this.polar = polar;
        hasCrc = worker.code().crc().isPresent();
        extra = polar.distance() < LARGE_DISTANCE ? 1 : 0;
        this.distinct = distinct;
        this.beyond = beyond;
        open = new int[worker.batch().capacity()];
        sources = new char[beyond.length == 0 ? 0 : PathRunner.MADE_ENTRIES];
    }

    /**
     * It runs one permutation of each chain in the table, and then perhaps further affine maps; see {@link AffineMaps}.
     */
    static Selection of(DecoderRequest request, Polar polar) {
        Group group = request.permutations();
        int[] distinct = polar.distinctChains(group).toArray();
        AffineMaps maps = new AffineMaps(polar.set());
        boolean own = Options.FOR_GROUP.stream().anyMatch(request.choices::has);
        int more =
                own || maps.chains() < (double) TABLES * group.count() ? 0 : TABLES * group.count() - distinct.length;
        int[][] beyond = maps.beyondSample().limit(more).toArray(int[][]::new);
        request.settings.put("most_runs", distinct.length + more);
        double usualRuns = Math.min(distinct.length, Math.max(2 * FIRST, group.n() * group.n() / 1024));
        return new Selection(usualRuns, 0, null, worker -> List.of(new Agreement(polar, distinct, beyond, worker)));
    }

    /** Each round adds a quarter to the runs so far. */
    @Override
    public void run(Worklist words, ConstituentRunner runner) {
        int count = words.count;
        System.arraycopy(words.numbers, 0, open, 0, count);
        for (int done = 0, end; done < distinct.length + beyond.length && count > 0; done = end) {
            end = done == 0 ? FIRST + extra : done + Math.max(2, done / 4);
            if (done < distinct.length) {
                end = Math.min(end, distinct.length);
                runner.attempt(words, Trials.shared(open, count, Arrays.copyOfRange(distinct, done, end)));
            } else {
                int n = polar.set().n();
                end = Math.min(end, Math.min(done + sources.length / n, distinct.length + beyond.length));
                for (int p = 0; p < end - done; p++) {
                    AffineMaps.expand(beyond[done - distinct.length + p], 0, sources, p * n);
                }
                runner.attempt(
                        words,
                        Trials.shared(open, count, Trials.range(end - done)),
                        polar.inColumns(new PermutationTable(n, sources)));
            }
            Support support = words.batch.support();
            int kept = 0;
            for (int row = 0; row < count; row++) {
                open[kept] = open[row];
                kept += isSettled(support, open[row], end) ? 0 : 1;
            }
            count = kept;
        }
    }

    private boolean isSettled(Support support, int word, int runs) {
        int agreements = support.agreements()[word];
        int more = agreements - FEWEST - extra;
        // A CRC removes most rivals, so that a wrong word can lead by far.
        return agreements == runs
                || more >= LEADS.length
                || (!hasCrc && more >= 0 && support.lead(word) >= LEADS[more]);
    }
}
