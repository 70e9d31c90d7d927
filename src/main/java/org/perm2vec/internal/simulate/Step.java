package org.perm2vec.internal.simulate;

import org.perm2vec.internal.decode.DecoderSpec;

/**
 * The words that the workers decode between two looks at the clock. Each worker gets several blocks of
 * {@link WordRange#BLOCK} words, even if that takes longer than a step should. With fewer blocks, workers wait long for
 * the last one to end. Less than a block leaves SIMD lanes idle.
 *
 * @param slow whether the decoder is too slow for even one block a worker, so that its work is shared out and saved
 *     word by word
 */
record Step(long words, boolean slow) {
    /**
     * The work of the first step, in multiply-adds. {@link DecoderSpec#workPerWord} is far too low for the hard words
     * of some decoders.
     */
    private static final double FIRST_WORK = 1e8;

    private static final int GROWTH = 4;
    private static final double LEAST_SECONDS = 0.05;
    /** A slow decoder's step takes this long, or a tenth of the time so far. */
    private static final double SLOW_SECONDS = 2;

    static Step first(DecoderSpec spec, RangeRunner runner) {
        long words = (long) (FIRST_WORK / spec.workPerWord());
        return words < WordRange.BLOCK
                ? new Step(Math.max(words, runner.fewest()), true)
                : new Step(WordRange.BLOCK, false);
    }

    /** The step that follows this one, which ran at {@code rate} words a second. */
    Step next(PointState state, RangeRunner runner, double rate) {
        double left = Math.max(LEAST_SECONDS, state.secondsLeft());
        long bearable = (long) (rate * Math.min(left, Math.max(SLOW_SECONDS, state.seconds / 10)));
        long blocks = (long) runner.fewest() * WordRange.BLOCK;
        long wanted = Math.max(Math.clamp(bearable, runner.fewest(), (long) runner.width() * WordRange.BLOCK), (long)
                (rate * Math.min(runner.stepSeconds(), left)));
        long size = Math.min(GROWTH * words, wanted);
        return new Step(size, size < blocks && (slow || wanted < blocks));
    }
}
