package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.cpu.Hadamard;
import org.perm2vec.internal.code.AffineMaps;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Polar;

/**
 * Builds, from a word, affine maps under which successive cancellation should do well; see {@link AffineMaps}. One
 * thread may use it.
 *
 * <p>A bit's soft value t is about tanh(LLR / 2), and a pair's is the product. The first pairs decide most, and do best
 * if weak bits meet each other. So a step takes the direction d with the largest sum of t(x)²·t(x + d)², and folds the
 * word along d.
 *
 * <p>After a few folds the word is that of a first-order Reed-Muller code. Its Hadamard transform then shows how
 * clearly one codeword leads. Of the chains that were begun, each from another first direction, those with the clearest
 * lead go on. Their next step also counts the signs.
 */
final class ChainBuilder {
    /** The chains that are begun for each that is wanted. More gain nothing. */
    private static final int BEAM = 4;

    /** Words are scaled to this mean of |LLR / 2|, so their own scale does not matter. */
    private static final float MEAN = 1.5f;

    /**
     * A key packs a score and a number in one int. These low bits hold the number of the direction or chain that has
     * the score.
     */
    private static final int NUMBER = (1 << 14) - 1;

    private final Hadamard hadamard;
    private final int m;
    private final int[] columns;
    private final int top;
    /** At each level, the lowest coordinate that its direction may hold. A word at level s has 2^s values. */
    private final int[] lowest;
    /** The level at which the folded word is that of a first-order code. */
    private final int firstOrder;

    /** Below this level, no direction changes the result. */
    private final int lastLevel;

    private final float[] word;
    private final float[] sums;
    private final float[] spectrum;
    private final int[] firstKeys;
    private final int[] keys;
    private final int[] leads;
    private final Chain[] chains;

    /** The word as it is folded so far, and a basis whose last vectors are the directions. */
    private static final class Chain {
        final float[] values;
        final int[] basis;
        /**
         * Where there are fewer first directions than chains, the later steps take the second best, and so on. These
         * are their ranks.
         */
        int ranks;

        Chain(int m) {
            values = new float[1 << m >> 1];
            basis = new int[m];
        }
    }

    ChainBuilder(Polar polar, int top, Hadamard hadamard) {
        this.hadamard = hadamard;
        this.top = top;
        m = polar.set().m();
        columns = polar.columns();
        AffineMaps maps = new AffineMaps(polar.set());
        lowest = new int[m + 1];
        int start = 0;
        for (int block : maps.blocks()) {
            Arrays.fill(lowest, start + 1, start + block + 1, start);
            start += block;
        }
        firstOrder = IntStream.range(1, m)
                .filter(level -> polar.set().bits().get(0, 1 << level).cardinality() > 1)
                .findFirst()
                .orElse(m);
        lastLevel = m - maps.pairings();
        word = new float[1 << m];
        sums = new float[1 << m];
        spectrum = new float[1 << m];
        firstKeys = new int[1 << m];
        keys = new int[1 << m];
        int begun = firstOrder == m ? top : Math.max(top, Math.min(BEAM * top, choices(m)));
        leads = new int[begun];
        chains = Stream.generate(() -> new Chain(m)).limit(begun).toArray(Chain[]::new);
    }

    private int choices(int level) {
        return (1 << (level - lowest[level])) - 1;
    }

    /** Writes the directions of {@code top} maps for the word at {@code llr[from]}, from {@code directions[at]} on. */
    void build(float[] llr, int from, int[][] directions, int at) {
        soften(llr, from);
        score(word, m, firstKeys);
        for (int c = 0; c < chains.length; c++) {
            if (c > 0 && c % choices(m) == 0) {
                score(word, m, firstKeys);
            }
            Chain chain = chains[c];
            Arrays.setAll(chain.basis, b -> 1 << b);
            chain.ranks = c / choices(m);
            fold(word, m, (takeBest(firstKeys, choices(m)) + 1) << lowest[m], chain);
            descend(chain, m - 1, firstOrder);
            leads[c] = key(chains.length > top ? lead(chain.values, 1 << firstOrder) : 0, c);
        }
        for (int path = 0; path < top; path++) {
            Chain chain = chains[takeBest(leads, leads.length)];
            descend(chain, Math.min(m - 1, firstOrder), lastLevel);
            System.arraycopy(chain.basis, 0, directions[at + path], 0, m);
        }
    }

    /**
     * Fills {@link #word} with about tanh(LLR / 2), after scaling. Erased and shortened bits do not count in the mean.
     */
    private void soften(float[] llr, int from) {
        float sum = 0;
        int counted = 0;
        for (int i = 0; i < word.length; i++) {
            word[i] = llr[from + columns[i]];
            float magnitude = Math.abs(word[i]);
            if (magnitude > 0 && magnitude < Code.SHORTENED) {
                sum += magnitude;
                counted++;
            }
        }
        float factor = counted == 0 ? 1 : Math.min(MEAN * counted / sum, Float.MAX_VALUE);
        for (int i = 0; i < word.length; i++) {
            float x = Math.max(-3, Math.min(word[i] * factor, 3));
            word[i] = x * (27 + x * x) / (27 + 9 * x * x);
        }
    }

    private void descend(Chain chain, int from, int to) {
        for (int level = from; level > to; level--) {
            int best = 0;
            if (choices(level) > 1) {
                score(chain.values, level, keys);
                for (int rank = chain.ranks % choices(level); rank >= 0; rank--) {
                    best = takeBest(keys, choices(level));
                }
                chain.ranks /= choices(level);
            }
            fold(chain.values, level, (best + 1) << lowest[level], chain);
        }
    }

    /** Writes a key for each direction that the code allows at this level. */
    private void score(float[] values, int level, int[] scores) {
        int length = 1 << level;
        for (int i = 0; i < length; i++) {
            sums[i] = values[i] * values[i];
        }
        correlate(sums, length);
        if (level == firstOrder) {
            // This sum is the soft value of the repetition code that the fold leaves.
            System.arraycopy(values, 0, spectrum, 0, length);
            correlate(spectrum, length);
            for (int i = 0; i < length; i++) {
                sums[i] += Math.abs(spectrum[i]);
            }
        }
        for (int j = 0, count = choices(level), shift = lowest[level]; j < count; j++) {
            scores[j] = key(sums[(j + 1) << shift], j);
        }
    }

    /** Two transforms give the sum of v(x)·v(x + d) for every d, times the length. */
    private void correlate(float[] values, int length) {
        hadamard.transform(values, length);
        for (int i = 0; i < length; i++) {
            values[i] *= values[i];
        }
        hadamard.transform(values, length);
    }

    /** The best correlation with a first-order codeword, less half of the second best. */
    private float lead(float[] values, int length) {
        System.arraycopy(values, 0, spectrum, 0, length);
        hadamard.transform(spectrum, length);
        int best = 0;
        int second = 0;
        for (int i = 0; i < length; i++) {
            int magnitude = Float.floatToRawIntBits(spectrum[i]) & Integer.MAX_VALUE;
            second = Math.max(second, Math.min(best, magnitude));
            best = Math.max(best, magnitude);
        }
        return Float.intBitsToFloat(best) - 0.5f * Float.intBitsToFloat(second);
    }

    /** Keys order as their scores do, and among equals the lowest number is the largest. */
    private static int key(float score, int number) {
        return (Math.max(0, Float.floatToRawIntBits(score)) | NUMBER) - number;
    }

    /** The number with the largest key, which is then struck out. */
    private static int takeBest(int[] keys, int count) {
        int best = 0;
        for (int i = 0; i < count; i++) {
            best = Math.max(best, keys[i]);
        }
        int number = ~best & NUMBER;
        keys[number] = 0;
        return number;
    }

    /** Pairs x with x + d. The highest coordinate of d leaves the basis, and d joins the directions. */
    private static void fold(float[] values, int level, int d, Chain chain) {
        int pivot = Integer.highestOneBit(d);
        for (int i = 0, half = 1 << level >> 1; i < half; i++) {
            int x = i + (i & -pivot);
            chain.values[i] = values[x] * values[x ^ d];
        }
        int direction = 0;
        for (int rest = d; rest != 0; rest &= rest - 1) {
            direction ^= chain.basis[Integer.numberOfTrailingZeros(rest)];
        }
        for (int b = Integer.numberOfTrailingZeros(pivot); b < level - 1; b++) {
            chain.basis[b] = chain.basis[b + 1];
        }
        chain.basis[level - 1] = direction;
    }
}
