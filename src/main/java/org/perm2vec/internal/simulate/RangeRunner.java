package org.perm2vec.internal.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Hardware;

/**
 * Computes a step of ranges side by side: on this machine, or on a cluster.
 *
 * @param step gives the tallies, in the order of the ranges; if it is {@link Stopping stopped}, those of the first few
 * @param width how many ranges a step should have
 * @param taper how many times shorter a step's last ranges may be, so that no worker waits long for the others to end
 * @param stepSeconds how long a step should take to make its overhead small
 * @param describe where the work runs, in one line
 */
public record RangeRunner(
        Function<List<WordRange>, List<Tally>> step,
        int width,
        int taper,
        double stepSeconds,
        String describe,
        Runnable release)
        implements AutoCloseable {
    public static RangeRunner local(DecoderSpec spec, Hardware hardware) {
        Workers<RangeDecoder> workers = hardware.workers(spec.code(), 0, worker -> new RangeDecoder(spec, worker));
        Function<List<WordRange>, List<Tally>> step = ranges -> {
            List<Tally> tallies = new ArrayList<>();
            try {
                workers.map(ranges.iterator(), RangeDecoder::tally, tallies::add);
            } catch (Stopping.Stopped _) {
                // The finished ones count.
            }
            return tallies;
        };
        String where = hardware.describe(spec.needsScorer());
        // A call of a user's decoder may be dear however few its words, so its ranges are long.
        return spec.isOwn()
                ? new RangeRunner(step, workers.count(), 1, 2, where, workers::close)
                : new RangeRunner(step, 8 * workers.count(), 8, 0.4, where, workers::close);
    }

    /** The fewest ranges that keep every worker busy. */
    int fewest() {
        return Math.ceilDiv(width, taper);
    }

    /** The blocks in a step's next range. They shrink once a quarter of the width is left. */
    long rangeBlocks(long inStep, long left) {
        long full = Math.ceilDiv(inStep, width);
        return Math.clamp(Math.ceilDiv(4 * left, width), Math.ceilDiv(full, taper), full);
    }

    List<Tally> run(List<WordRange> ranges) {
        return step.apply(ranges);
    }

    @Override
    public void close() {
        release.run();
    }
}
