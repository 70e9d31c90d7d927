package org.perm2vec.internal.train;

import java.util.List;
import org.perm2vec.internal.model.Part;
import org.perm2vec.internal.option.Choices;

/**
 * The sizes of the paper's model.
 *
 * @param inputWidth d_w in the paper
 * @param width d_p in the paper
 */
record GpsShape(int inputWidth, int width, Ablation ablation) {
    static GpsShape of(Choices choices) {
        int width = choices.get(TrainOptions.EMBEDDING);
        return new GpsShape(
                choices.find(TrainOptions.INPUT_EMBEDDING).orElse(width),
                width,
                choices.get(TrainOptions.ABLATION, Ablation.class));
    }

    /** 2d, d and d/2. With fewer parts the first layer widens, to keep the number of parameters as the paper does. */
    List<Integer> hidden() {
        int first = 2 * width * (Part.values().length + 1) / (ablation.parts().size() + 1);
        return List.of(first, width, width / 2);
    }
}
