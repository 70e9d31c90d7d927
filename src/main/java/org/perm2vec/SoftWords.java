package org.perm2vec;

import java.nio.FloatBuffer;
import org.perm2vec.internal.channel.ScaleEstimate;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.job.LlrScale;

/** The soft values of one call. One thread may use it. */
final class SoftWords {
    private final FloatBuffer buffer;
    private final int n;
    private final int count;
    private final LlrScale.Converter converter;

    SoftWords(FloatBuffer buffer, Code code, LlrScale scale) {
        this.buffer = buffer;
        n = code.length();
        count = Buffers.rows(buffer, n, "llr");
        converter = scale.converter(code);
        if (converter.estimate() != null) {
            float[] sample = Buffers.softValues(buffer, 0, Math.min(count, Math.ceilDiv(ScaleEstimate.ENOUGH, n)), n);
            converter.learn(sample, sample.length);
        }
    }

    int count() {
        return count;
    }

    /** A copy of some words, as LLRs. */
    float[] llr(int first, int words) {
        float[] values = Buffers.softValues(buffer, first, words, n);
        Buffers.requireNumbers(values, first, n, converter.levels());
        converter.convert(values, values.length);
        return values;
    }
}
