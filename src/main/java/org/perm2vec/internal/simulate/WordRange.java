package org.perm2vec.internal.simulate;

import java.io.Serializable;
import org.perm2vec.internal.channel.WordStream;

/**
 * A run of consecutive words. Its tally is the same wherever it is computed.
 *
 * @param stratum the number of hard-decision errors in every word, or {@link #PLAIN}
 * @param errorLimit counting stops after the first block that brings the word errors to this
 */
public record WordRange(WordStream stream, int stratum, long first, long words, long errorLimit)
        implements Serializable {
    public static final int PLAIN = -1;

    /** Stop rules act on whole blocks of this many words, so batches and threads cannot move them. */
    public static final int BLOCK = 128;

    WordRange withErrorLimit(long limit) {
        return new WordRange(stream, stratum, first, words, limit);
    }
}
