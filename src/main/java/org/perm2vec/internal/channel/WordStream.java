package org.perm2vec.internal.channel;

import java.io.Serializable;
import org.perm2vec.internal.code.Code;

/**
 * An endless sequence of codewords through a channel. Everything random about word number w is a function of
 * {@code key} and w.
 *
 * @param zeroCodeword whether the all-zero word is sent, not random codewords
 */
public record WordStream(ChannelModel channel, double ebn0Db, long key, boolean zeroCodeword) implements Serializable {
    /** Random codewords through the default channel. */
    public static WordStream of(Code code, double ebn0Db, long seed) {
        return EbN0Grid.at(ebn0Db).streams(code, seed).getFirst();
    }

    public WordStream withZeroCodeword(boolean zero) {
        return new WordStream(channel, ebn0Db, key, zero);
    }

    /** The same channel with independent randomness. */
    public WordStream fork(long purpose) {
        return new WordStream(channel, ebn0Db, Philox.derive(key, purpose), zeroCodeword);
    }
}
