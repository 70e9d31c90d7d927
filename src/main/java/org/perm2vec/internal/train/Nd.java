package org.perm2vec.internal.train;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.ref.Reference;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Bulk copies between Java arrays and ND4J's native buffers; its own accessors go element by element. */
final class Nd {
    private Nd() {}

    /** The values in row-major order. */
    static float[] floats(INDArray array) {
        float[] values = new float[Math.toIntExact(array.length())];
        read(array.isView() || array.ordering() != 'c' ? array.dup('c') : array, 0, values, values.length);
        return values;
    }

    /** A row-major matrix from the values at {@code from} on. */
    static INDArray matrix(float[] values, int from, int rows, int columns) {
        INDArray matrix = Nd4j.createUninitialized(DataType.FLOAT, new long[] {rows, columns}, 'c');
        MemorySegment.copy(values, from, memory(matrix), ValueLayout.JAVA_FLOAT, 0, rows * columns);
        return matrix;
    }

    /** The matrix itself if it is dense and column-major, else such a copy. */
    static INDArray inColumnOrder(INDArray matrix) {
        boolean dense = matrix.offset() == 0
                && matrix.stride(0) == 1
                && (matrix.columns() == 1 || matrix.stride(1) == matrix.rows());
        return dense ? matrix : matrix.dup('f');
    }

    static INDArray columnMajor(long rows, long columns) {
        return Nd4j.createUninitialized(DataType.FLOAT, new long[] {rows, columns}, 'f');
    }

    /** Reads from an array that is not a view, in its own order. */
    static void read(INDArray array, long at, float[] values, int count) {
        try {
            MemorySegment.copy(memory(array), ValueLayout.JAVA_FLOAT, 4 * at, values, 0, count);
        } finally {
            Reference.reachabilityFence(array);
        }
    }

    static void write(float[] values, int count, INDArray array, long at) {
        try {
            MemorySegment.copy(values, 0, memory(array), ValueLayout.JAVA_FLOAT, 4 * at, count);
        } finally {
            Reference.reachabilityFence(array);
        }
    }

    private static MemorySegment memory(INDArray array) {
        return MemorySegment.ofAddress(array.data().address()).reinterpret(4 * array.length());
    }
}
