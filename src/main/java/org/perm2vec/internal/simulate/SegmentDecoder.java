package org.perm2vec.internal.simulate;

import org.perm2vec.internal.backend.Engine;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.channel.ConditionedTransmitter;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Ensemble;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Recipe;

/** Computes the tallies of segments on one engine. */
public final class SegmentDecoder implements AutoCloseable {
    private final Code code;
    private final Ensemble decoder;
    private final int[] bitErrors;
    private final int[] informationErrors;
    private final ConditionedTransmitter conditioned;
    private float[] llr = new float[0];
    private long[] sent = new long[0];

    public SegmentDecoder(Recipe recipe, Hardware hardware, int worker) {
        code = recipe.code();
        decoder = new Ensemble(recipe, hardware, worker);
        bitErrors = new int[decoder.engine().capacity()];
        informationErrors = new int[bitErrors.length];
        conditioned = new ConditionedTransmitter(code);
    }

    public Tally tally(Segment segment) {
        long words = 0;
        long wrong = 0;
        long bits = 0;
        long squares = 0;
        long information = 0;
        long ml = 0;
        long runs = 0;
        boolean enough = false;
        while (words < segment.words() && !enough) {
            int count = (int) Math.min(bitErrors.length, segment.words() - words);
            decode(segment, segment.first() + words, count);
            for (int w = 0; w < count && !enough; w++) {
                runs += decoder.runs()[w];
                if (bitErrors[w] > 0) {
                    wrong++;
                    bits += bitErrors[w];
                    squares += (long) bitErrors[w] * bitErrors[w];
                    information += informationErrors[w];
                    ml += decoder.defeatsMaximumLikelihood(w) ? 1 : 0;
                }
                words++;
                enough = wrong >= segment.errorLimit() && (segment.first() + words) % Segment.BLOCK == 0;
            }
        }
        return new Tally(words, wrong, bits, squares, information, ml, runs);
    }

    private void decode(Segment segment, long first, int count) {
        Engine engine = decoder.engine();
        Awgn channel = segment.channel();
        if (segment.stratum() == Segment.PLAIN) {
            engine.transmit(channel, first, count);
        } else {
            if (llr.length < count * code.n()) {
                llr = new float[count * code.n()];
                sent = new long[count * code.stride()];
            }
            channel = channel.fork(segment.stratum());
            conditioned.transmit(channel, segment.stratum(), first, count, sent, llr);
            engine.load(llr, count);
            engine.setSent(sent);
        }
        decoder.decode(channel.key(), first);
        decoder.countErrors(bitErrors, informationErrors);
    }

    @Override
    public void close() {
        decoder.close();
    }
}
