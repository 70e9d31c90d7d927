package org.perm2vec.internal.backend;

/**
 * Paths that force some bits of a word to a value, whatever was received there: {@link #rows} distinct words of a
 * batch, with {@link #each} paths apiece.
 *
 * @param words the number within the batch of each row's word
 * @param depth how many bits each path forces
 * @param forced [rows, each, depth]: twice a bit's column, plus its value. The columns of a path are distinct.
 */
public record Guesses(int[] words, int rows, int each, int depth, int[] forced) {
    /** The most bits that a path forces. */
    public static final int DEEPEST = 9;

    /** The most paths in one call, for words of n columns. All the paths of one word always fit. */
    public static int mostPaths(int n) {
        return Math.max(1 << DEEPEST, Math.min(1 << 16, (1 << 22) / n));
    }

    public int paths() {
        return rows * each;
    }

    public int word(int path) {
        return words[path / each];
    }

    /** The column of the path's forced bit number i. */
    public int column(int path, int i) {
        return forced[path * depth + i] / 2;
    }

    public boolean bit(int path, int i) {
        return forced[path * depth + i] % 2 == 1;
    }
}
