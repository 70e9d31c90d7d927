package org.perm2vec;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Levels;

/** Checks and reads a caller's buffers, from their positions on. No position moves. */
final class Buffers {
    private Buffers() {}

    /** The number of rows in an input. */
    static int rows(Buffer buffer, int width, String what) {
        if (buffer.remaining() % width != 0) {
            throw new BadInputException(
                    what + " holds " + buffer.remaining() + " values, which is no whole number of rows of " + width);
        }
        return buffer.remaining() / width;
    }

    /** The width of an input with one row for each word. */
    static int width(Buffer buffer, int words, String what) {
        if (words > 0 && (buffer.remaining() % words != 0 || !buffer.hasRemaining())) {
            throw new BadInputException(what + " holds " + buffer.remaining()
                    + " values, which is not a row for each of " + words + " words");
        }
        return words == 0 ? 1 : buffer.remaining() / words;
    }

    static void requireRoom(Buffer buffer, int words, long width, String what) {
        if (buffer.isReadOnly()) {
            throw new BadInputException(what + " is read-only");
        }
        if (buffer.remaining() < words * width) {
            throw new BadInputException(what + " has room for " + buffer.remaining() + " values, and " + words
                    + " words need " + words * width);
        }
    }

    static float[] softValues(FloatBuffer buffer, int first, int count, int n) {
        float[] values = new float[count * n];
        buffer.get(buffer.position() + first * n, values);
        return values;
    }

    /**
     * Refuses NaN, and any value that the levels do not allow. An error message counts the words from {@code first}.
     */
    static void requireNumbers(float[] values, long first, int n, Levels levels) {
        for (int i = 0; levels != Levels.SIGNED && i < values.length; i++) {
            if (!levels.allows(values[i])) {
                throw new BadInputException("word " + (first + i / n) + ": " + levels.refusal(values[i]));
            }
        }
        boolean any = Float.isNaN(Kernels.fastest().largestMagnitude(values, 0, values.length));
        for (int i = 0; any && i < values.length; i++) {
            if (Float.isNaN(values[i])) {
                throw new BadInputException("word " + (first + i / n) + " holds NaN; use 0 for a bit that is unknown");
            }
        }
    }

    static byte[] bits(ByteBuffer buffer, int first, int count, int width, String what) {
        byte[] bits = new byte[count * width];
        buffer.get(buffer.position() + first * width, bits);
        for (int i = 0; i < bits.length; i++) {
            if ((bits[i] & ~1) != 0) {
                throw new BadInputException(
                        what + "[" + (first + i / width) + "][" + i % width + "] is " + bits[i] + ", not 0 or 1");
            }
        }
        return bits;
    }

    static int[] permutations(IntBuffer buffer, int first, int count, int each, Code code) {
        int[] numbers = new int[count * each];
        buffer.get(buffer.position() + first * each, numbers);
        for (int number : numbers) {
            requirePermutation(number, code);
        }
        return numbers;
    }

    static void requirePermutation(int number, Code code) {
        if (number < 0 || number >= code.permutations().count()) {
            throw new BadInputException("there is no permutation " + number + "; " + code.name() + " has "
                    + code.permutations().count());
        }
    }
}
