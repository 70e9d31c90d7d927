package org.perm2vec.internal.model;

import java.util.Arrays;

/** A row-major array of floats with its shape. */
public record Tensor(int[] shape, float[] data) {
    public Tensor {
        if (Arrays.stream(shape).asLongStream().reduce(1, Math::multiplyExact) != data.length) {
            throw new IllegalArgumentException(data.length + " values do not fill the shape " + Arrays.toString(shape));
        }
    }

    public static Tensor vector(float[] data) {
        return new Tensor(new int[] {data.length}, data);
    }

    public static Tensor matrix(int rows, int columns, float[] data) {
        return new Tensor(new int[] {rows, columns}, data);
    }
}
