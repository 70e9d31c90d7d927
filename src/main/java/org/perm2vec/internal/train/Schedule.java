package org.perm2vec.internal.train;

import static org.perm2vec.internal.base.BadInputException.require;

/**
 * How long and how fast a model trains.
 *
 * @param samples the budget of labelled samples, or of words for weighted BP
 * @param listwise the budget of the listwise stage that follows
 * @param minutes the time budget; infinite for none. A stage ends with its share of either budget.
 * @param finalRate each stage's learning rate falls to this along a cosine
 */
public record Schedule(long samples, long listwise, double minutes, int batch, double rate, double finalRate) {
    private static final int MAX_BATCH = 1 << 17;

    public Schedule {
        require(samples > 0 || listwise > 0, "--samples or --listwise must be above 0");
        require(minutes > 0, "--minutes must be above 0");
        require(batch >= 2 && batch <= MAX_BATCH, "--batch must be between 2 and " + MAX_BATCH);
        require(rate > 0 && rate <= 1 && finalRate >= 0 && finalRate <= 1, "learning rates must be between 0 and 1");
    }
}
