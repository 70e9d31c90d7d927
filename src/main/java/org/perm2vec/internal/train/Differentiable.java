package org.perm2vec.internal.train;

import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A function with parameters and its own gradient, which {@link CustomLayer} makes the first layer of a DL4J network.
 * SameDiff could derive these gradients, but it runs several times slower and gets the gradient of gather wrong. Tests check
 * each one by finite differences.
 */
interface Differentiable {
    int inputs();

    int outputs();

    int parameters();

    /** Fills {@code output}, [batch, outputs] in column-major order. */
    void forward(float[] parameters, INDArray input, INDArray output);

    /** The gradient for the input of the last {@link #forward}, summed over the batch. {@code epsilon} is column-major. */
    float[] backward(float[] parameters, INDArray input, INDArray epsilon);
}
