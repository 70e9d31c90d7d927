package org.perm2vec.internal.decode;

import java.util.Arrays;
import org.perm2vec.internal.backend.Guesses;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;

/**
 * Chooses the bits to guess after a BP run has failed. A bit is worth guessing if the run could not decide it, and if
 * knowing it would help many checks. So its score is |its posterior LLR, summed over the iterations|, plus an offset,
 * divided by its column's weight. The lowest score is taken first. One instance serves one thread.
 */
final class GuessRanking {
    /**
     * The offset, as a share of the mean of those magnitudes. Without it, a light column whose sum happens to cancel
     * comes before a heavy one.
     */
    private static final float OFFSET_SHARE = 0.25f;
    /**
     * Once a bit is chosen, the scores of the bits that share a check with it are multiplied by this, since it will
     * help to decide them anyway.
     */
    private static final float NEIGHBOUR_FACTOR = 1.5f;

    private final ParityCheck graph;
    /** Each column's rows. */
    private final ParityCheck rows;

    private final int[] guessable;
    private final float[] score;
    private final boolean[] raised;

    GuessRanking(Code code, ParityCheck graph) {
        this.graph = graph;
        rows = graph.transpose();
        guessable = guessable(code, graph);
        score = new float[graph.n()];
        raised = new boolean[graph.n()];
    }

    /** The columns that have a check and are not known already. */
    static int[] guessable(Code code, ParityCheck graph) {
        return Arrays.stream(code.layout().columns())
                .filter(v -> graph.columnDegree(v) > 0)
                .toArray();
    }

    /** Fills {@code chosen} with columns that the path has not forced. Its run left these sums, [paths, n]. */
    void choose(Guesses paths, int path, float[] sums, int[] chosen) {
        for (int v : guessable) {
            score[v] = Math.abs(sums[path * score.length + v]);
        }
        for (int i = 0; i < paths.depth(); i++) {
            score[paths.column(path, i)] = 0;
        }
        float total = 0;
        for (int v : guessable) {
            total += score[v];
        }
        float offset = OFFSET_SHARE * total / guessable.length;
        for (int v : guessable) {
            score[v] = (score[v] + offset) / graph.columnDegree(v);
        }
        for (int i = 0; i < paths.depth(); i++) {
            score[paths.column(path, i)] = Float.POSITIVE_INFINITY;
        }
        for (int i = 0; i < chosen.length; i++) {
            chosen[i] = take();
        }
    }

    private int take() {
        int best = guessable[0];
        for (int v : guessable) {
            best = score[v] < score[best] ? v : best;
        }
        score[best] = Float.POSITIVE_INFINITY;
        Arrays.fill(raised, false);
        for (int i = rows.rowStart(best); i < rows.rowStart(best + 1); i++) {
            for (int e = graph.rowStart(rows.column(i)); e < graph.rowStart(rows.column(i) + 1); e++) {
                int v = graph.column(e);
                score[v] *= raised[v] ? 1 : NEIGHBOUR_FACTOR;
                raised[v] = true;
            }
        }
        return best;
    }
}
