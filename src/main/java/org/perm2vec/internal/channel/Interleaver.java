package org.perm2vec.internal.channel;

import java.util.List;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.option.Options;

/** Draws on the host a dataset's words, which take several streams in turn. One instance serves one thread. */
public final class Interleaver {
    public static final int MAX_REDRAWS = 100_000;

    private final int n;
    private final Transmitter transmitter;
    private final Syndromes syndromes;

    public Interleaver(Code code, Transmitter transmitter) {
        n = code.motherLength();
        this.transmitter = transmitter;
        syndromes = code.syndromes();
    }

    /**
     * Fills in the words from number {@code first} on. Of P streams, word i is word i / P of stream i mod P. With {@code dropClean}, a
     * word that arrives as a codeword is replaced by the same word of the stream's fork 1, 2 and so on, until it does not.
     */
    public void draw(
            List<WordStream> streams, long first, int count, boolean dropZeroSyndrome, PackedWords sent, float[] llr) {
        int period = streams.size();
        float[] values = new float[Math.ceilDiv(count, period) * n];
        PackedWords codewords = PackedWords.zeros(Math.ceilDiv(count, period), n);
        for (int start = 0; start < Math.min(period, count); start++) {
            WordStream stream = streams.get((int) ((first + start) % period));
            long index = (first + start) / period;
            transmitter.transmit(stream, index, Math.ceilDiv(count - start, period), codewords, values);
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
        PackedWords bits = PackedWords.zeros(1, n);
        float[] values = new float[n];
        for (int attempt = 1; attempt <= MAX_REDRAWS; attempt++) {
            bits.word(0).setHardDecision(llr, word * n, n);
            if (!syndromes.isCodeword(bits.word(0))) {
                return;
            }
            transmitter.transmit(stream.fork(attempt), index, 1, bits, values);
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
