package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.ReusedInts;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.Stopping;

/**
 * The base of the CPU's scorers. It ranks by scoring a few rows of trials at a time and keeping the best of each row.
 */
abstract class CpuScorer implements Scorer {
    private static final int CHUNK_SCORES = 1 << 17;
    private static final int CHUNK_MULTIPLE = 64;
    private static final int BISECTIONS = 16;

    private final ReusedInts ranked = new ReusedInts();
    private float[] scores = new float[0];
    private long[] keys = new long[0];
    private int[] ordered = new int[0];

    /** Scores {@code rows} rows from row {@code first} on into the start of {@code out}. */
    abstract void scoreRows(float[] llr, Trials trials, int first, int rows, float[] out);

    @Override
    public final void score(Batch words, Trials trials, float[] out) {
        scoreRows(words.llr(), trials, 0, trials.rows(), out);
    }

    @Override
    public final Trials rank(Batch words, Trials trials, int top) {
        int[] best = ranked.of(trials.rows(), top);
        int each = trials.each();
        int chunk = Math.ceilDiv(CHUNK_SCORES / each + 1, CHUNK_MULTIPLE) * CHUNK_MULTIPLE;
        if (scores.length < chunk * each) {
            scores = new float[chunk * each];
        }
        if (ordered.length < each) {
            ordered = new int[each];
            keys = new long[each + 1];
        }
        for (int first = 0; first < trials.rows(); first += chunk) {
            Stopping.check();
            int rows = Math.min(chunk, trials.rows() - first);
            scoreRows(words.llr(), trials, first, rows, scores);
            for (int row = 0; row < rows; row++) {
                int kept = select(row * each, each, top);
                for (int j = 0; j < top; j++) {
                    best[(first + row) * top + j] = trials.permutation(first + row, ~(int) keys[kept - 1 - j]);
                }
            }
        }
        return Trials.perWord(trials.words(), trials.rows(), best, top);
    }

    /**
     * Leaves at least the {@code top} best of a row in {@link #keys}, ascending, and returns how many. A heap would
     * mispredict a branch for most entries; bisecting for a threshold has loops without branches, which vectorise.
     */
    private int select(int from, int each, int top) {
        int low = Integer.MAX_VALUE;
        int high = Integer.MIN_VALUE;
        for (int j = 0; j < each; j++) {
            int bits = Float.floatToRawIntBits(scores[from + j] + 0f);
            ordered[j] = bits ^ (bits >> 31 & Integer.MAX_VALUE);
            low = Math.min(low, ordered[j]);
            high = Math.max(high, ordered[j]);
        }
        if (top == 1) {
            low = high;
        }
        float below = toFloat(low);
        float above = toFloat(high);
        for (int step = 0, kept = each; step < BISECTIONS && low < high && kept > top + top / 8 + 1; step++) {
            float middle = 0.5f * (below + above);
            int bits = Float.floatToRawIntBits(middle);
            int threshold = bits ^ (bits >> 31 & Integer.MAX_VALUE);
            int count = countAtLeast(threshold, each);
            if (count >= top) {
                below = middle;
                low = threshold;
                kept = count;
            } else {
                above = middle;
            }
        }
        int kept = 0;
        for (int j = 0; j < each; j++) {
            keys[kept] = (long) ordered[j] << 32 | Integer.toUnsignedLong(~j);
            kept += ordered[j] >= low ? 1 : 0;
        }
        Arrays.sort(keys, 0, kept);
        return kept;
    }

    private int countAtLeast(int threshold, int each) {
        int below = 0;
        for (int j = 0; j < each; j++) {
            int difference = ordered[j] - threshold;
            // The sign of the difference, corrected for overflow.
            below += (difference ^ ((ordered[j] ^ threshold) & (difference ^ ordered[j]))) >>> 31;
        }
        return each - below;
    }

    private static float toFloat(int ordered) {
        return Float.intBitsToFloat(ordered ^ (ordered >> 31 & Integer.MAX_VALUE));
    }
}
