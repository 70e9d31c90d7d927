package org.perm2vec.internal.model;

import java.io.Serializable;

/** A fully connected layer, with weights [outputs, inputs] as in PyTorch. */
public record Dense(int inputs, int outputs, float[] weights, float[] bias) implements Serializable {
    /**
     * Writes W·x + b, without activation, for the inputs from {@code from} on. Every exact scorer sums in this order.
     */
    public void apply(float[] x, int from, float[] y) {
        for (int o = 0; o < outputs; o++) {
            float sum = bias[o];
            for (int i = 0; i < inputs; i++) {
                sum = Math.fma(weights[o * inputs + i], x[from + i], sum);
            }
            y[o] = sum;
        }
    }
}
