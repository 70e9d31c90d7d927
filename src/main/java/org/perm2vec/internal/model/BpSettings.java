package org.perm2vec.internal.model;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.code.ParityCheck;

/**
 * One flooding decoder.
 *
 * @param earlyStop whether the syndrome is tested before the first iteration and after each; only benchmarks turn it off
 * @param scale the factor of normalised min-sum
 * @param weights the weights of weighted BP; null stands for weights of one
 */
public record BpSettings(
        Rule rule,
        int iterations,
        boolean earlyStop,
        float scale,
        @Nullable BpWeights weights) implements Serializable {
    public static final int DEFAULT_ITERATIONS = 5;
    public static final int MAX_ITERATIONS = 10_000;
    public static final float DEFAULT_SCALE = 0.75f;

    /** The update rule. */
    public enum Rule {
        /** Sum-product, on likelihood ratios. */
        BP,
        /** Sum-product on LLRs, with trained weights. */
        WBP,
        /** Normalised min-sum. */
        MIN_SUM
    }

    public BpSettings {
        require(
                iterations >= 1 && iterations <= MAX_ITERATIONS,
                "the iterations must be between 1 and " + MAX_ITERATIONS + ", not " + iterations);
        require(scale > 0 && scale <= 1, "the min-sum scale must be above 0 and at most 1, not " + scale);
    }

    public static BpSettings sumProduct(int iterations) {
        return new BpSettings(Rule.BP, iterations, true, 1, null);
    }

    public static BpSettings weighted(int iterations, @Nullable BpWeights weights) {
        return new BpSettings(Rule.WBP, iterations, true, 1, weights);
    }

    public static BpSettings minSum(int iterations, float scale) {
        return new BpSettings(Rule.MIN_SUM, iterations, true, scale, null);
    }

    public BpSettings withoutEarlyStop() {
        return new BpSettings(rule, iterations, false, scale, weights);
    }

    public BpWeights weightsFor(ParityCheck h) {
        return weights != null ? weights : BpWeights.ones(h);
    }
}
