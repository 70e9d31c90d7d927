package org.perm2vec.internal.model;

import org.perm2vec.internal.code.Code;

/**
 * A network of one layer on compact {@link Inputs}, rearranged so that they need not be made. With a = min(|LLR|, 64)
 * and e = exp(-a/2), the score is {@code constant}, plus columnWeight·e for each column, plus failed + failedDecay·e +
 * failedCost·a for each failed check, on that check's own column.
 */
public record LinearScreen(
        float constant, float[] columnWeight, float[] failed, float[] failedDecay, float[] failedCost) {
    /** Whether the network has one layer on compact inputs, and so can take this form. */
    public static boolean is(RankNetwork network) {
        return network.mixing() == null && network.layers().size() == 1;
    }

    /**
     * Whether the exact scorers sum this network in this form. It pays only where words share their permutations, in a
     * group that is screened whole.
     */
    public static boolean serves(Code code, RankNetwork network) {
        return is(network) && code.permutations().isListable();
    }

    public static LinearScreen of(RankNetwork network) {
        int n = network.graph().n();
        int[] own = network.graph().ownColumns();
        float[] weights = network.layers().getFirst().weights();
        float sum = network.layers().getFirst().bias()[0];
        float[] columnWeight = new float[n];
        for (int i = 0; i < n; i++) {
            columnWeight[i] = 2 * weights[i];
        }
        float[][] rows = new float[3][own.length];
        for (int r = 0; r < own.length; r++) {
            float signWeight = weights[own[r] < 0 ? n + r : own[r]];
            sum += signWeight;
            rows[0][r] = -2 * signWeight;
            if (own[r] >= 0) {
                columnWeight[own[r]] = -signWeight;
                rows[1][r] = 2 * signWeight;
                rows[2][r] = Inputs.COST_SCALE * weights[n + r];
            }
        }
        return new LinearScreen(sum, columnWeight, rows[0], rows[1], rows[2]);
    }
}
