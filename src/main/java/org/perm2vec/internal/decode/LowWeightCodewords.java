package org.perm2vec.internal.decode;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.cpu.GaussianElimination;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.code.Code;

/**
 * The low-weight codewords that a code has beyond those of a random code, as Reed-Muller, polar and sparse codes do.
 * They are counted on seeded random information sets, so every machine gets the same figures.
 *
 * @param density for each weight, the share of all words of that weight that are codewords; 0 where that is no more
 *     than chance
 */
public record LowWeightCodewords(double[] density) implements Serializable {
    /** The words above this weight are called heavy. Only long codes of a low rate have notable ones. */
    private static final int LOW_WEIGHT = 40;

    /** About this many codewords are looked at in all. */
    private static final int PATTERNS = 1 << 20;

    /**
     * A weight counts only at this many times the density of a random code. An even code has twice that density on half
     * of the weights, which is harmless.
     */
    private static final double NOTABLE = 6;
    /**
     * The same factor for heavy words. A BCH code of a low rate has few weights, and so up to 32 times that density on
     * each, which is harmless too.
     */
    private static final double NOTABLE_IF_HEAVY = 64;

    public static LowWeightCodewords of(Code code) {
        int n = code.motherLength();
        int k = code.motherDimension();
        int trials = Math.clamp(2L * PATTERNS / k / k, 32, 256);
        GaussianElimination elimination = Kernels.SCALAR.elimination(code);
        Random random = new Random(n);
        float[] order = new float[n];
        long[] seen = new long[n + 1];
        for (int trial = 0; trial < trials; trial++) {
            IntStream.range(0, n).forEach(i -> order[i] = random.nextFloat());
            elimination.reduce(order, 0);
            count(elimination, seen);
        }
        double[] density = new double[Math.max(Math.min(LOW_WEIGHT, n), n / 2) + 1];
        int heaviest = 0;
        for (int w = 1; w < density.length; w++) {
            // The words of this weight that have one or two ones among the basis bits.
            double visible = k * binomial(elimination.rank, w - 1) + binomial(k, 2) * binomial(elimination.rank, w - 2);
            double notable = Math.scalb(w <= LOW_WEIGHT ? NOTABLE : NOTABLE_IF_HEAVY, -elimination.rank);
            if (seen[w] >= 2 && seen[w] / visible / trials > notable) {
                density[w] = seen[w] / visible / trials;
                heaviest = w;
            }
        }
        return new LowWeightCodewords(Arrays.copyOf(density, heaviest + 1));
    }

    private static void count(GaussianElimination elimination, long[] seen) {
        for (int a = 0; a < elimination.basis.length; a++) {
            for (int b = 0; b <= a; b++) {
                int weight = a == b ? 1 : 2;
                for (long[] plane : elimination.columns) {
                    weight += Long.bitCount(plane[elimination.basis[a]] ^ (a == b ? 0 : plane[elimination.basis[b]]));
                }
                seen[weight]++;
            }
        }
    }

    static double binomial(int n, int k) {
        return k < 0 || k > n
                ? 0
                : IntStream.range(0, k).mapToDouble(i -> (n - i) / (i + 1.0)).reduce(1, (a, b) -> a * b);
    }

    public int heaviest() {
        return density.length - 1;
    }

    public boolean hasHeavy() {
        return heaviest() > LOW_WEIGHT;
    }
}
