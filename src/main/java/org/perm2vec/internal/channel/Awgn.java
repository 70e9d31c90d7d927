package org.perm2vec.internal.channel;

import java.io.Serializable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.code.Code;

/**
 * One operating point of the channel. Bit 0 is sent as +1, the noise variance is 1 / (2·rate·Eb/N0), and the LLR is
 * 2y/variance. Everything random about word number w is a function of {@code key} and w.
 *
 * @param mean the LLR of a noiseless 0
 * @param spread the standard deviation of an LLR
 * @param zeroCodeword whether the all-zero word is sent, not random codewords
 */
public record Awgn(double ebn0Db, long key, float mean, float spread, boolean zeroCodeword) implements Serializable {
    /** Philox streams, one for each use of a word's randomness. */
    public static final int NOISE_STREAM = 0;

    public static final int MESSAGE_STREAM = 1;
    public static final int SELECTION_STREAM = 2;
    public static final int POSITION_STREAM = 3;

    private static final double LIMIT_DB = 50;

    public static Awgn of(Code code, double ebn0Db, long seed) {
        BadInputException.require(Math.abs(ebn0Db) <= LIMIT_DB, "Eb/N0 must be between -50 and 50 dB, not " + ebn0Db);
        // Micro-decibels make 0.1 + 0.2 and 0.3 the same point.
        long micro = Math.round(ebn0Db * 1e6);
        double mean = 4 * code.rate() * StrictMath.pow(10, micro / 1e7);
        return new Awgn(micro / 1e6, Philox.derive(seed, micro), (float) mean, (float) Math.sqrt(2 * mean), false);
    }

    public Awgn withZeroCodeword(boolean zero) {
        return new Awgn(ebn0Db, key, mean, spread, zero);
    }

    /** The same point with independent randomness. */
    public Awgn fork(long purpose) {
        return new Awgn(ebn0Db, Philox.derive(key, purpose), mean, spread, zeroCodeword);
    }

    public static double esn0Db(double ebn0Db, double rate) {
        return ebn0Db + 10 * Math.log10(rate);
    }
}
