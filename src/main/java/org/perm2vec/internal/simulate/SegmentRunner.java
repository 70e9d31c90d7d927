package org.perm2vec.internal.simulate;

import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Recipe;

/** Computes a wave of segments side by side: on this machine, or on a cluster. */
public interface SegmentRunner extends AutoCloseable {
    /** The tallies, in the order of the segments. */
    List<Tally> run(List<Segment> segments);

    /** How many segments a wave should have. */
    int width();

    /** How long a wave should take to make its overhead small. */
    double waveSeconds();

    /** Where the work runs, in one line. */
    String describe();

    @Override
    void close();

    static SegmentRunner local(Recipe recipe, Hardware hardware) {
        Workers<SegmentDecoder> workers = new Workers<>(
                hardware.backend().workers(),
                worker -> new SegmentDecoder(recipe, hardware, worker),
                SegmentDecoder::close);
        return new SegmentRunner() {
            @Override
            public List<Tally> run(List<Segment> segments) {
                List<Tally> tallies = new ArrayList<>();
                workers.map(segments, SegmentDecoder::tally, tallies::add);
                return tallies;
            }

            @Override
            public int width() {
                return 8 * workers.count();
            }

            @Override
            public double waveSeconds() {
                return 0.4;
            }

            @Override
            public String describe() {
                return hardware.describe(recipe);
            }

            @Override
            public void close() {
                workers.close();
            }
        };
    }
}
