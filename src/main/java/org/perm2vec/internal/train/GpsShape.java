package org.perm2vec.internal.train;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.List;
import org.perm2vec.internal.model.Part;

/**
 * The sizes of the paper's model.
 *
 * @param inputWidth d_w in the paper
 * @param width d_p in the paper
 * @param permutationsPerStep how many permutations one batch draws from, and so how many are embedded in a step
 */
public record GpsShape(int inputWidth, int width, Ablation ablation, int permutationsPerStep, Node2Vec node2vec) {
    public static final int DEFAULT_WIDTH = 80;
    public static final int DEFAULT_PERMUTATIONS_PER_STEP = 16;
    private static final int MAX_WIDTH = 1024;

    public GpsShape {
        require(
                Math.min(inputWidth, width) >= 2 && Math.max(inputWidth, width) <= MAX_WIDTH,
                "embedding sizes must be between 2 and " + MAX_WIDTH);
        require(permutationsPerStep >= 1, "--permutations-per-step must be at least 1");
    }

    public static GpsShape paper(int width, Ablation ablation) {
        return new GpsShape(width, width, ablation, DEFAULT_PERMUTATIONS_PER_STEP, Node2Vec.PAPER);
    }

    /** 2d, d and d/2. With fewer parts the first layer widens, to keep the number of parameters as the paper does. */
    public List<Integer> hidden() {
        int first = 2 * width * (Part.values().length + 1) / (ablation.parts().size() + 1);
        return List.of(first, width, width / 2);
    }
}
