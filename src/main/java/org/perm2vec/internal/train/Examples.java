package org.perm2vec.internal.train;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.perm2vec.internal.model.Inputs;

/** One batch, row-major: inputs [rows, columns] and labels [rows, labels per row]. */
record Examples(int rows, float[] inputs, float[] labels) {
    Examples(int rows, int columns, int labelsPerRow) {
        this(rows, new float[Math.multiplyExact(rows, columns)], new float[Math.multiplyExact(rows, labelsPerRow)]);
    }

    int columns() {
        return inputs.length / rows;
    }

    /** Fills a row with a permuted word's inputs, followed by the permutation's number if there is a column for it. */
    void set(int row, Inputs features, float[] llr, int from, int permutation, boolean label) {
        inputs[(row + 1) * columns() - 1] = permutation;
        features.fill(llr, from, permutation, inputs, row * columns());
        labels[row] = label ? 1 : 0;
    }

    INDArray inputMatrix() {
        return Nd.matrix(inputs, 0, rows, columns());
    }

    INDArray labelMatrix() {
        return Nd.matrix(labels, 0, rows, labels.length / rows);
    }
}
