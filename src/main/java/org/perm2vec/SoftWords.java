package org.perm2vec;

import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.ObjIntConsumer;
import org.perm2vec.internal.channel.ScaleEstimate;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.job.LlrScale;

/**
 * The soft values that a caller gave in one call. It checks them and converts them to LLRs, a few words at a time. One
 * thread may use it.
 */
final class SoftWords {
    /** Fills an array with the words from the one with this number on, as the caller gave them. */
    private final ObjIntConsumer<float[]> given;

    private final int count;
    private final int n;
    private final LlrScale.Converter converter;
    private final Deque<float[]> spare = new ArrayDeque<>();

    SoftWords(ObjIntConsumer<float[]> given, int count, int n, LlrScale.Converter converter) {
        this.given = given;
        this.count = count;
        this.n = n;
        this.converter = converter;
        if (converter.estimate() != null) {
            float[] sample = new float[n * Math.min(count, Math.ceilDiv(ScaleEstimate.ENOUGH, n))];
            given.accept(sample, 0);
            converter.learn(sample, sample.length);
        }
    }

    SoftWords(FloatBuffer buffer, Code code, LlrScale scale) {
        int length = code.transmittedLength();
        this(
                (values, first) -> buffer.get(buffer.position() + first * length, values),
                Buffers.rows(buffer, length, "llr"),
                length,
                scale.converter(code));
    }

    int count() {
        return count;
    }

    /** A copy of some words, as LLRs. */
    float[] llr(int first, int words) {
        float[] values =
                !spare.isEmpty() && spare.element().length == words * n ? spare.remove() : new float[words * n];
        given.accept(values, first);
        Buffers.requireNumbers(values, first, n, converter.levels());
        converter.convert(values, values.length);
        return values;
    }

    /**
     * Takes back an array that {@link #llr} gave, to use it again. It is still in the cache, where a new array would
     * not be.
     */
    void reuse(float[] values) {
        spare.push(values);
    }
}
