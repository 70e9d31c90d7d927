package org.perm2vec.internal.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Hardware;

/**
 * Computes a wave of segments side by side: on this machine, or on a cluster.
 *
 * @param wave gives the tallies, in the order of the segments; if it is {@link Stopping stopped}, those of the first few
 * @param width how many segments a wave should have
 * @param taper how many times shorter a wave's last segments may be, so that no worker waits long for the others to end
 * @param waveSeconds how long a wave should take to make its overhead small
 * @param describe where the work runs, in one line
 */
public record SegmentRunner(
        Function<List<Segment>, List<Tally>> wave,
        int width,
        int taper,
        double waveSeconds,
        String describe,
        Runnable release)
        implements AutoCloseable {
    public static SegmentRunner local(DecoderSpec spec, Hardware hardware) {
        Workers<SegmentDecoder> workers = hardware.workers(spec.code(), 0, worker -> new SegmentDecoder(spec, worker));
        Function<List<Segment>, List<Tally>> wave = segments -> {
            List<Tally> tallies = new ArrayList<>();
            try {
                workers.map(segments.iterator(), SegmentDecoder::tally, tallies::add);
            } catch (Stopping.Stopped _) {
                // The finished ones count.
            }
            return tallies;
        };
        return new SegmentRunner(
                wave, 8 * workers.count(), 8, 0.4, hardware.describe(spec.needsScorer()), workers::close);
    }

    /** The fewest segments that keep every worker busy. */
    int fewest() {
        return Math.ceilDiv(width, taper);
    }

    /** The blocks in a wave's next segment. They shrink once a quarter of the width is left. */
    long segmentBlocks(long inWave, long left) {
        long full = Math.ceilDiv(inWave, width);
        return Math.clamp(Math.ceilDiv(4 * left, width), Math.ceilDiv(full, taper), full);
    }

    List<Tally> run(List<Segment> segments) {
        return wave.apply(segments);
    }

    @Override
    public void close() {
        release.run();
    }
}
