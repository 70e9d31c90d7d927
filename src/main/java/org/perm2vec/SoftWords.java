package org.perm2vec;

import java.nio.FloatBuffer;
import java.util.function.BiFunction;
import org.perm2vec.internal.channel.ScaleEstimate;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.job.LlrScale;

/**
 * The soft values of one call. One thread may use it.
 *
 * @param given copies so many words, from the one with this number on, as the caller gave them
 */
record SoftWords(BiFunction<Integer, Integer, float[]> given, int count, int n, LlrScale.Converter converter) {
    SoftWords {
        if (converter.estimate() != null) {
            float[] sample = given.apply(0, Math.min(count, Math.ceilDiv(ScaleEstimate.ENOUGH, n)));
            converter.learn(sample, sample.length);
        }
    }

    SoftWords(FloatBuffer buffer, Code code, LlrScale scale) {
        int n = code.transmittedLength();
        this(
                (first, count) -> Buffers.softValues(buffer, first, count, n),
                Buffers.rows(buffer, n, "llr"),
                n,
                scale.converter(code));
    }

    /** A copy of some words, as LLRs. */
    float[] llr(int first, int words) {
        float[] values = given.apply(first, words);
        Buffers.requireNumbers(values, first, n, converter.levels());
        converter.convert(values, values.length);
        return values;
    }
}
