package org.perm2vec.internal.channel;

import org.apache.commons.math3.special.Erf;
import org.perm2vec.internal.base.BadInputException;

/** What theory says of a channel, to draw beside measured rates. */
public final class Limits {
    private static final double REACH = 12;
    private static final int STEPS = 2400;

    private Limits() {}

    /** The rate at which a group of this many bits is wrong if it is sent without a code. */
    public static double uncoded(String channel, double ebn0Db, int bits) {
        if (!(EbN0Grid.channel(channel, 1, ebn0Db) instanceof ChannelModel.Conditionable plain)) {
            throw new BadInputException("the channel " + channel + " has no known uncoded error rate");
        }
        return -Math.expm1(bits * Math.log1p(-plain.crossover()));
    }

    /**
     * Polyanskiy, Poor and Verdú's normal approximation of the least FER of any (n, k) code with BPSK over AWGN:
     * Q((nC - k + log2(n)/2) / sqrt(nV)), where C and V are the mean and the variance of the information density.
     */
    public static double normalApproximation(int n, int k, double ebn0Db) {
        double snr = Math.pow(EbN0Grid.sigma(ebn0Db, (double) k / n), -2);
        double loss = 0;
        double squares = 0;
        for (int step = -STEPS / 2; step <= STEPS / 2; step++) {
            double z = 2 * REACH * step / STEPS;
            double llr = 2 * snr + 2 * Math.sqrt(snr) * z;
            double lost = (Math.max(0, -llr) + Math.log1p(Math.exp(-Math.abs(llr)))) / Math.log(2);
            double mass = Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) * 2 * REACH / STEPS;
            loss += mass * lost;
            squares += mass * lost * lost;
        }
        double margin = n * (1 - loss) - k + Math.log(n) / Math.log(4);
        return Erf.erfc(margin / Math.sqrt(2 * n * Math.max(Double.MIN_NORMAL, squares - loss * loss))) / 2;
    }

    /** The binary entropy, in bits. */
    public static double entropy(double p) {
        return -(p * Math.log(p) + (1 - p) * Math.log1p(-p)) / Math.log(2);
    }
}
