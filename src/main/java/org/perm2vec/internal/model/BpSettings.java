package org.perm2vec.internal.model;

import java.io.Serializable;
import org.perm2vec.internal.code.ParityCheck;

/**
 * The settings of one belief propagation (BP) decoder.
 *
 * @param graph the checks that it passes messages on. A run ends when they are satisfied, though a code may have more.
 * @param layered whether the rows take turns, each using the messages of those before it. If not, they flood: all use
 *     those of the iteration before.
 * @param earlyStop whether the syndrome is tested before the first iteration and after each; only benchmarks turn it
 *     off
 * @param scale the factor of normalised min-sum
 * @param weights the weights of weighted BP; ones under the other rules
 */
public record BpSettings(
        ParityCheck graph,
        Rule rule,
        boolean layered,
        int iterations,
        boolean earlyStop,
        float scale,
        BpWeights weights)
        implements Serializable {
    /** The update rule. */
    public enum Rule {
        /** Sum-product, on likelihood ratios. */
        BP,
        /** Sum-product on LLRs, with trained weights. */
        WBP,
        /** Normalised min-sum. */
        MIN_SUM
    }

    public static BpSettings sumProduct(ParityCheck graph, int iterations) {
        return new BpSettings(graph, Rule.BP, false, iterations, true, 1, BpWeights.ones(graph));
    }

    public static BpSettings weighted(ParityCheck graph, int iterations, BpWeights weights) {
        return new BpSettings(graph, Rule.WBP, false, iterations, true, 1, weights);
    }

    public static BpSettings minSum(ParityCheck graph, int iterations, float scale) {
        return new BpSettings(graph, Rule.MIN_SUM, false, iterations, true, scale, BpWeights.ones(graph));
    }

    public BpSettings withoutEarlyStop() {
        return new BpSettings(graph, rule, layered, iterations, false, scale, weights);
    }

    /** Not for weighted BP, whose weights are trained for flooding. */
    public BpSettings inLayers() {
        return new BpSettings(graph, rule, true, iterations, earlyStop, scale, weights);
    }
}
