package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;

/**
 * The first of a user's words, and how far each lies from the code. It measures that by ordered statistics, not by the
 * user's decoder.
 */
public final class WordSample {
    /** The most words in a sample. */
    public static final int WORDS = 48;

    /** Longer codes are judged by their failed checks, which are few if they are sparse. */
    static final int MAX_SEARCHED_LENGTH = 1024;
    /** The sample is scaled to this mean magnitude, so that discrepancies are roughly log-likelihoods. */
    private static final double MEAN = 4;

    final Code code;
    final int count;
    final @Nullable OrderedStatistics search;
    private final float[] words;

    /** Takes the user's soft values, [count, length]. */
    WordSample(Code code, float[] values, int count, int order) {
        this.code = code;
        this.count = Math.min(count, WORDS);
        words = new float[this.count * code.transmittedLength()];
        double mean = IntStream.range(0, words.length)
                .mapToDouble(i -> Math.min(Math.abs(values[i]), Code.SHORTENED))
                .average()
                .orElse(0);
        for (int i = 0; i < words.length && mean > 0; i++) {
            words[i] = (float) (Math.clamp(values[i], -Code.SHORTENED, Code.SHORTENED) / mean * MEAN);
        }
        search = code.motherLength() <= MAX_SEARCHED_LENGTH
                ? new OrderedStatistics(Kernels.SCALAR.elimination(code), order)
                : null;
    }

    /** A word in the decoder's columns, if its values went to the columns {@code sent}, each times a sign. */
    float[] llr(int word, int[] sent, IntSupplier sign) {
        float[] llr = new float[code.motherLength()];
        // Another convention shortens other columns than the layout does.
        Arrays.fill(
                llr, 0, llr.length - code.puncturedParity(), code.layout().shortened().length > 0 ? Code.SHORTENED : 0);
        for (int j = 0; j < sent.length; j++) {
            llr[sent[j]] = sign.getAsInt() * words[word * sent.length + j];
        }
        return llr;
    }

    /** Where the nearest codeword that the search finds differs from the word. */
    BitVector flips(float[] llr) {
        BitVector flips = new BitVector(code.motherLength());
        Objects.requireNonNull(search).decode(llr, 0, flips);
        return flips;
    }

    double discrepancy(float[] llr) {
        ParityCheck h = code.h();
        return search != null
                ? flips(llr).discrepancy(llr, 0)
                : (double) IntStream.range(0, h.rows())
                        .filter(r ->
                                Arrays.stream(h.row(r)).filter(v -> llr[v] < 0).count() % 2 == 1)
                        .count();
    }

    /** Whether gains, one for each word, are above zero by three standard errors. */
    static boolean isAhead(double[] gains) {
        double sum = Arrays.stream(gains).sum();
        double squares = Arrays.stream(gains).map(gain -> gain * gain).sum();
        return sum > 0 && sum * sum > 9 * (squares - sum * sum / gains.length);
    }
}
