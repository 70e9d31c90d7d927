package org.perm2vec.internal.simulate;

import java.util.Objects;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.ConditionedTransmitter;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.decode.Worker;

/** Draws and decodes ranges of words on one worker's batch, and counts their errors. */
public final class RangeDecoder {
    private final Code code;
    private final int n;
    private final boolean boundsMl;
    private final Receiver receiver;
    private final Batch batch;
    private final int[] bitErrors;
    private final int[] informationErrors;
    private final ConditionedTransmitter conditioned;
    private final PackedWords sent;
    private final BitVector flips;
    private float[] llr = new float[0];

    public RangeDecoder(DecoderSpec spec, Worker worker) {
        code = spec.code();
        n = code.motherLength();
        boundsMl = spec.boundsMl();
        receiver = Receiver.on(worker, spec);
        batch = receiver.batch();
        bitErrors = new int[batch.capacity()];
        informationErrors = new int[batch.capacity()];
        conditioned = new ConditionedTransmitter(spec.code(), Kernels.fastest().transmitter(spec.code()));
        sent = PackedWords.zeros(batch.capacity(), n);
        flips = new BitVector(n);
    }

    public Tally tally(WordRange range) {
        long words = 0;
        long wrong = 0;
        long bits = 0;
        long squares = 0;
        long information = 0;
        long ml = 0;
        long runs = 0;
        long ties = 0;
        long outOfBudget = 0;
        boolean enough = false;
        while (words < range.words() && !enough) {
            int count = (int) Math.min(bitErrors.length, range.words() - words);
            decode(range, range.first() + words, count);
            for (int w = 0; w < count && !enough; w++) {
                runs += receiver.words().runs(w);
                outOfBudget += receiver.words().ranOutOfBudget(w) ? 1 : 0;
                // A punctured message bit can be the only wrong one.
                if (bitErrors[w] > 0 || informationErrors[w] > 0) {
                    wrong++;
                    bits += bitErrors[w];
                    squares += (long) bitErrors[w] * bitErrors[w];
                    information += code.layout().map() == null ? informationErrors[w] : messageErrors(w);
                    int comparison = boundsMl ? compareWithSent(w) : 1;
                    ml += comparison < 0 ? 1 : 0;
                    ties += comparison == 0 ? 1 : 0;
                }
                words++;
                enough = wrong >= range.errorLimit() && (range.first() + words) % WordRange.BLOCK == 0;
            }
        }
        return new Tally(words, wrong, bits, squares, information, ml, runs, ties, outOfBudget);
    }

    private void decode(WordRange range, long first, int count) {
        WordStream stream = range.stream();
        if (range.stratum() == WordRange.PLAIN) {
            batch.transmit(stream, first, count);
        } else {
            llr = llr.length < count * n ? new float[count * n] : llr;
            stream = stream.fork(range.stratum());
            conditioned.transmit(stream, range.stratum(), first, count, sent, llr);
            batch.load(llr, count);
            batch.setSent(sent);
        }
        receiver.decode(stream.key(), first);
        batch.countErrors(bitErrors, informationErrors);
    }

    /**
     * The wrong message bits, where the generator matrix is not systematic. The batch counts errors only in the
     * systematic positions. The message is linear in the word, so this reads the message of the error pattern.
     */
    private int messageErrors(int word) {
        PackedWords wrong = batch.decisions().bits().copy(word, 1);
        wrong.word(0).add(batch.sent().word(word));
        return Objects.requireNonNull(code.layout().map())
                .read(wrong, 1)
                .word(0)
                .weight();
    }

    /** Negative if the decision is a codeword that is likelier than the one sent, and zero if it is as likely. */
    private int compareWithSent(int word) {
        Decisions decisions = batch.decisions();
        return decisions.codeword()[word]
                ? Float.compare(discrepancy(decisions.bits(), word), discrepancy(batch.sent(), word))
                : 1;
    }

    private float discrepancy(PackedWords codewords, int word) {
        float[] values = batch.llrOf(new int[] {word}, 1);
        flips.setHardDecision(values, word * n, n);
        flips.add(codewords.word(word));
        return flips.discrepancy(values, word * n);
    }
}
