package org.perm2vec.internal.simulate;

import org.perm2vec.internal.option.ArrayTask;

/**
 * The words of a point that one of several jobs takes. The stream of words is cut into stripes, which the jobs take in
 * turn, and later stripes are longer. So the shares do not depend on the word limit, are even to a few percent, and
 * together are exactly the words of an unsplit run.
 */
record Stripes(ArrayTask part) {
    /** A job takes this many stripes of each length, and then the length doubles. */
    private static final int EACH_LENGTH = 16;

    private static final long FIRST_LEVEL = (long) EACH_LENGTH * WordRange.BLOCK;

    private static int level(long own) {
        return 63 - Long.numberOfLeadingZeros(own / FIRST_LEVEL + 1);
    }

    private static long start(int level) {
        return FIRST_LEVEL * ((1L << level) - 1);
    }

    /** The number, in the stream, of this job's word {@code own}. */
    long word(long own) {
        long start = start(level(own));
        long length = (long) WordRange.BLOCK << level(own);
        long stripe = (own - start) / length;
        return part.count() * start + (stripe * part.count() + part.index()) * length + (own - start) % length;
    }

    /** How many of this job's words, from {@code own} on, are neighbours in the stream. */
    long run(long own) {
        long length = (long) WordRange.BLOCK << level(own);
        return part.count() == 1 ? Long.MAX_VALUE : length - (own - start(level(own))) % length;
    }

    /** How many of the stream's first {@code words} words are this job's. */
    long share(long words) {
        int level = level(words / part.count());
        long length = (long) WordRange.BLOCK << level;
        long rest = words - part.count() * start(level);
        long rounds = rest / length / part.count();
        return start(level)
                + rounds * length
                + Math.clamp(rest - (rounds * part.count() + part.index()) * length, 0, length);
    }
}
