package org.perm2vec.internal.channel;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.code.Code;

/**
 * Draws words from the channel on the condition that the hard decision has a given number of errors. The errors fall on
 * uniformly random positions, and each LLR comes from the matching side of its distribution. One instance serves one
 * thread.
 */
public final class ConditionedTransmitter {
    private final Code code;
    private final Transmitter plain;
    private final boolean[] wrong;
    private final int[] random = new int[4];
    private final DoubleSupplier uniform = this::uniform;
    private long key;
    private long word;
    private int draws;

    public ConditionedTransmitter(Code code, Transmitter transmitter) {
        this.code = code;
        plain = transmitter;
        wrong = new boolean[code.transmittedLength()];
    }

    /**
     * As {@link Transmitter#transmit}, with exactly {@code errors} wrong signs in each word. The channel must allow
     * that.
     */
    public void transmit(WordStream stream, int errors, long first, int count, PackedWords sent, float[] llr) {
        int n = code.motherLength();
        plain.transmit(stream, first, count, sent, llr);
        ChannelModel.Conditionable channel = (ChannelModel.Conditionable) stream.channel();
        key = stream.key();
        for (int w = 0; w < count; w++) {
            word = first + w;
            draws = 0;
            choosePositions(errors);
            for (int i = 0; i < wrong.length; i++) {
                int column = code.layout().sent()[i];
                float sign = sent.word(w).get(column) ? -1 : 1;
                // A value that is already on the right side has the conditional distribution as it stands.
                if (wrong[i] || sign * llr[w * n + column] <= 0) {
                    llr[w * n + column] = sign * channel.conditioned(wrong[i], uniform);
                }
            }
        }
        code.erase(llr, count);
    }

    /** Floyd's sampling without replacement. */
    private void choosePositions(int errors) {
        Arrays.fill(wrong, false);
        for (int last = wrong.length - errors; last < wrong.length; last++) {
            int position = (int) (uniform() * (last + 1));
            wrong[wrong[position] ? last : position] = true;
        }
    }

    private double uniform() {
        if (draws % 4 == 0) {
            Philox.generate(key, draws / 4, Philox.POSITION_STREAM, word, random);
        }
        return (Integer.toUnsignedLong(random[draws++ % 4]) + 0.5) * 0x1p-32;
    }
}
