package org.perm2vec.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.option.Sampling;

class WavesTest {
    private static final int WIDTH = 16;
    private static final long WORDS = 1_000_001;

    /** The waves of a point whose words are all right. */
    private static List<List<Segment>> waves(int taper) throws IOException {
        Plan plan = Plan.of(
                Fixtures.spec("bch:15,7", "bp", "random", 1), SnrSweep.at(4), 1, Sampling.PLAIN, 1_000_000, WORDS);
        List<List<Segment>> waves = new ArrayList<>();
        SegmentRunner runner = new SegmentRunner(
                segments -> {
                    waves.add(segments);
                    return segments.stream()
                            .map(each -> new Tally(each.words(), 0, 0, 0, 0, 0, 0, 0, 0))
                            .toList();
                },
                WIDTH,
                taper,
                1e6,
                "nowhere",
                () -> {});
        new Simulator(plan, null, Ledger.EMPTY).run(runner, Monitor.SILENT, _ -> {});
        return waves;
    }

    @Test
    void aWaveEndsWithShortSegmentsAndSkipsNoWord() throws IOException {
        List<List<Segment>> waves = waves(8);
        long next = 0;
        for (Segment segment : waves.stream().flatMap(List::stream).toList()) {
            assertThat(segment.first()).isEqualTo(next);
            assertThat(next % Segment.BLOCK).isZero();
            next += segment.words();
        }
        assertThat(next).isEqualTo(WORDS);

        List<Segment> wave = waves.get(waves.size() - 2);
        assertThat(wave).hasSizeBetween(WIDTH, 2 * WIDTH);
        assertThat(wave.subList(wave.size() - 2, wave.size()))
                .allMatch(last -> 8 * last.words() <= wave.getFirst().words());
    }

    @Test
    void withoutATaperAWaveKeepsItsWidth() throws IOException {
        assertThat(waves(1)).isNotEmpty().allMatch(wave -> wave.size() <= WIDTH);
    }
}
