package org.perm2vec.internal.channel;

import java.util.Arrays;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.code.Code;

/**
 * Draws words from the channel on the condition that the hard decision has a given number of errors. The errors fall on
 * uniformly random positions, and each LLR comes from the matching side of its normal distribution. One instance serves one
 * thread.
 */
public final class ConditionedTransmitter {
    private final Code code;
    private final Transmitter plain;
    private final boolean[] wrong;
    private final int[] random = new int[4];
    private long key;
    private long word;
    private int draws;

    public ConditionedTransmitter(Code code) {
        this.code = code;
        plain = Transmitter.fastest(code);
        wrong = new boolean[code.n()];
    }

    /** As {@link Transmitter#transmit}, with exactly {@code errors} wrong signs in each word. */
    public void transmit(Awgn channel, int errors, long first, int count, long[] sent, float[] llr) {
        int n = code.n();
        plain.transmit(channel, first, count, sent, llr);
        double threshold = (double) channel.mean() / channel.spread();
        key = channel.key();
        for (int w = 0; w < count; w++) {
            word = first + w;
            draws = 0;
            choosePositions(errors);
            for (int i = 0; i < n; i++) {
                float sign = Bits.get(sent, w * code.stride(), i) ? -1 : 1;
                // A value that is already on the right side has the conditional distribution as it stands.
                if (wrong[i] || sign * llr[w * n + i] <= 0) {
                    double deviations = wrong[i] ? threshold - tail(threshold) : threshold + above(-threshold);
                    llr[w * n + i] = sign * (float) (channel.spread() * deviations);
                }
            }
        }
    }

    /** Floyd's sampling without replacement. */
    private void choosePositions(int errors) {
        Arrays.fill(wrong, false);
        for (int last = wrong.length - errors; last < wrong.length; last++) {
            int position = (int) (uniform() * (last + 1));
            wrong[wrong[position] ? last : position] = true;
        }
    }

    /** A normal deviate beyond a positive bound, by Marsaglia's method. */
    private double tail(double bound) {
        while (true) {
            double x = Math.sqrt(bound * bound - 2 * StrictMath.log(uniform()));
            if (uniform() * x < bound) {
                return x;
            }
        }
    }

    /** A normal deviate above a negative bound. */
    private double above(double bound) {
        while (true) {
            double x = Math.sqrt(-2 * StrictMath.log(uniform())) * StrictMath.cos(2 * Math.PI * uniform());
            if (x > bound) {
                return x;
            }
        }
    }

    private double uniform() {
        if (draws % 4 == 0) {
            Philox.generate(key, draws / 4, Awgn.POSITION_STREAM, word, random);
        }
        return (Integer.toUnsignedLong(random[draws++ % 4]) + 0.5) * 0x1p-32;
    }
}
