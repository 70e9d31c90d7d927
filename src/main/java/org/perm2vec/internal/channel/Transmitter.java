package org.perm2vec.internal.channel;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Encoder;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.option.Options;

/** Draws the words of {@link WordStream}s on the host. One instance serves one thread. */
public final class Transmitter {
    public static final int MAX_REDRAWS = 100_000;

    private final Code code;
    private final int n;
    private final Encoder encoder;
    private final GaussianNoise noise;
    private @Nullable Syndromes syndromes;

    /** Random message bits: the four outputs of one Philox block for each word. */
    private int[][] messages = new int[4][0];

    public Transmitter(Code code, GaussianNoise noise) {
        this.code = code;
        n = code.motherLength();
        encoder = code.layout().encoder();
        this.noise = noise;
    }

    /** Fills {@code sent} and {@code llr} [count, n] with the words from number {@code first} on. */
    public void transmit(WordStream stream, long first, int count, PackedWords sent, float[] llr) {
        Arrays.fill(sent.blocks(), 0, count * sent.stride(), 0);
        messages = messages[0].length < count ? new int[4][count] : messages;
        for (int bit = 0; bit < encoder.k() && !stream.zeroCodeword(); bit += 32) {
            if (bit % 128 == 0) {
                noise.drawMessages(stream.key(), bit / 128, first, count, messages);
            }
            encoder.add(bit, messages[bit / 32 % 4], count, sent);
        }
        send(stream, first, count, sent, llr);
    }

    /** As {@link #transmit}, for the codewords that {@code sent} already holds. */
    public void send(WordStream stream, long first, int count, PackedWords sent, float[] llr) {
        stream.channel().receive(noise, stream.key(), first, count, sent, llr);
        code.erase(llr, count);
    }

    /**
     * Fills in the words from number {@code first} on. Of P streams, word i is word i / P of stream i mod P. With
     * {@code dropZeroSyndrome}, a word that arrives as a codeword is replaced by the same word of the stream's fork 1,
     * 2 and so on, until it does not.
     */
    public void interleave(
            List<WordStream> streams, long first, int count, boolean dropZeroSyndrome, PackedWords sent, float[] llr) {
        int period = streams.size();
        float[] values = new float[Math.ceilDiv(count, period) * n];
        PackedWords codewords = PackedWords.zeros(Math.ceilDiv(count, period), n);
        for (int start = 0; start < Math.min(period, count); start++) {
            WordStream stream = streams.get((int) ((first + start) % period));
            long index = (first + start) / period;
            transmit(stream, index, Math.ceilDiv(count - start, period), codewords, values);
            for (int w = start, j = 0; w < count; w += period, j++) {
                System.arraycopy(values, j * n, llr, w * n, n);
                sent.word(w).set(codewords.word(j));
                if (dropZeroSyndrome) {
                    redrawWhileCodeword(stream, index + j, llr, sent, w);
                }
            }
        }
    }

    private void redrawWhileCodeword(WordStream stream, long index, float[] llr, PackedWords sent, int word) {
        syndromes = syndromes == null ? code.syndromes() : syndromes;
        PackedWords bits = PackedWords.zeros(1, n);
        float[] values = new float[n];
        for (int attempt = 1; attempt <= MAX_REDRAWS; attempt++) {
            bits.word(0).setHardDecision(llr, word * n, n);
            if (!syndromes.isCodeword(bits.word(0))) {
                return;
            }
            transmit(stream.fork(attempt), index, 1, bits, values);
            System.arraycopy(values, 0, llr, word * n, n);
            sent.word(word).set(bits.word(0));
        }
        throw tooLittleNoise(stream);
    }

    public static BadInputException tooLittleNoise(WordStream stream) {
        return new BadInputException("at " + stream.ebn0Db()
                + " dB nearly every word has a zero syndrome, so none can be kept; lower " + Options.EBN0);
    }
}
