package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.code.AffineGroup;

/**
 * Computes the {@link Preselection} in plain loops, which define it for the vector and CUDA kernels. One instance
 * serves one thread.
 */
class ScalarPreselection {
    final Preselection preselection;
    /** The word's values, by field element. */
    final int[] values;

    final int[] keys;
    /** How many of the keys the last word filled. */
    int filled;

    ScalarPreselection(Preselection preselection) {
        this.preselection = preselection;
        values = new int[preselection.group().n()];
        keys = new int[preselection.candidates()];
    }

    /**
     * Writes the permutations of ranks {@code from} to before {@code to}, for the word at {@code llr[word]}, to
     * {@code out[at]}.
     */
    final void list(float[] llr, int word, int decimations, int from, int to, int[] out, int at) {
        for (int x = 0; x < values.length; x++) {
            values[x] = Preselection.value(llr[word + preselection.group().position(x)]);
        }
        filled = decimations * preselection.segments() * values.length;
        fillKeys(decimations);
        int lower = threshold(from);
        int upper = threshold(to);
        int lowerTies = from - countBelow(lower);
        int upperTies = to - countBelow(upper);
        for (int candidate = nextAtMost(upper, 0); candidate < filled; candidate = nextAtMost(upper, candidate + 1)) {
            int key = keys[candidate];
            boolean before = key < lower || (key == lower && lowerTies-- > 0);
            if ((key < upper || upperTies-- > 0) && !before) {
                out[at++] = preselection.permutation(candidate, key);
            }
        }
    }

    /** A key with at most {@code rank} candidates below it, and at least that many with those that equal it. */
    private int threshold(int rank) {
        int low = 0;
        for (int high = rank == 0
                        ? 0
                        : 256 * Preselection.UNIT * preselection.k() + (preselection.cap() + 1) * Preselection.PENALTY;
                low < high; ) {
            int middle = (low + high + 1) >>> 1;
            int below = countBelow(middle);
            low = below <= rank ? middle : low;
            high = below < rank ? high : below == rank ? middle : middle - 1;
        }
        return low;
    }

    int countBelow(int key) {
        int count = 0;
        for (int candidate = 0; candidate < filled; candidate++) {
            count += (keys[candidate] - key) >>> 31;
        }
        return count;
    }

    /**
     * The first candidate from {@code from} on whose key is no higher, or the number of candidates if there is none.
     */
    int nextAtMost(int key, int from) {
        int candidate = from;
        while (candidate < filled && keys[candidate] > key) {
            candidate++;
        }
        return candidate;
    }

    void fillKeys(int decimations) {
        Arrays.fill(keys, 0, filled, Integer.MAX_VALUE);
        for (int j = 0; j < decimations; j++) {
            for (int b = 0; b < values.length; b++) {
                rotate(j, b);
            }
        }
    }

    private void rotate(int j, int b) {
        AffineGroup group = preselection.group();
        int order = preselection.order();
        int k = preselection.k();
        int limbs = preselection.limbs();
        int[] columns = preselection.columns();
        int[] syndrome = new int[limbs + 1];
        int[] strong = new int[limbs + 1];
        int window = 0;
        for (int t = 0; t < order; t++) {
            int value = values[group.decimated(j, t) ^ b];
            window += t < k ? value : 0;
            for (int l = 0; l < limbs; l++) {
                syndrome[l] ^= columns[l * order + t] & value >> 31;
                strong[l] |= t < k ? 0 : columns[l * order + t] & value << 1 >> 31;
            }
        }
        int cap = preselection.cap();
        for (int r = 0; r < order; r++) {
            int leaving = values[group.decimated(j, r) ^ b];
            int feedback = syndrome[0] >> 31;
            int failed = 0;
            for (int l = 0; l < limbs; l++) {
                failed += Integer.bitCount(syndrome[l] & strong[l]);
                syndrome[l] = (syndrome[l] << 1 | syndrome[l + 1] >>> 31) ^ (columns[l * order + k - 1] & feedback);
                strong[l] =
                        strong[l] << 1 | strong[l + 1] >>> 31 | (columns[l * order + order - 1] & leaving << 1 >> 31);
            }
            int key = (window & Preselection.STRONG - 1)
                    + Math.min(failed, cap) * Preselection.PENALTY
                    + r % preselection.group().segment();
            int candidate =
                    (j * preselection.segments() + r / preselection.group().segment()) * values.length + b;
            keys[candidate] = Math.min(keys[candidate], key);
            window += values[group.decimated(j, r + k) ^ b] - leaving;
        }
    }
}
