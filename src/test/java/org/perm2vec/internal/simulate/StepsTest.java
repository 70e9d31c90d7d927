package org.perm2vec.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.option.Sampling;

class StepsTest {
    private static final int WIDTH = 16;
    private static final long WORDS = 1_000_001;

    /** The steps of a point whose words are all right. */
    private static List<List<WordRange>> steps(int taper) throws IOException {
        Plan plan = Plan.of(
                Fixtures.spec("bch:15,7", "bp", "random", 1), EbN0Grid.at(4), 1, Sampling.PLAIN, 1_000_000, WORDS);
        List<List<WordRange>> steps = new ArrayList<>();
        RangeRunner runner = new RangeRunner(
                ranges -> {
                    steps.add(ranges);
                    return ranges.stream()
                            .map(each -> new Tally(each.words(), 0, 0, 0, 0, 0, 0, 0, 0))
                            .toList();
                },
                WIDTH,
                taper,
                1e6,
                "nowhere",
                () -> {});
        new Simulator(plan, null, History.EMPTY).run(runner, Monitor.SILENT, _ -> {});
        return steps;
    }

    @Test
    void aWaveEndsWithShortSegmentsAndSkipsNoWord() throws IOException {
        List<List<WordRange>> steps = steps(8);
        long next = 0;
        for (WordRange range : steps.stream().flatMap(List::stream).toList()) {
            assertThat(range.first()).isEqualTo(next);
            assertThat(next % WordRange.BLOCK).isZero();
            next += range.words();
        }
        assertThat(next).isEqualTo(WORDS);
        List<WordRange> step = steps.get(steps.size() - 2);
        assertThat(step).hasSizeBetween(WIDTH, 2 * WIDTH);
        assertThat(step.subList(step.size() - 2, step.size()))
                .allMatch(last -> 8 * last.words() <= step.getFirst().words());
    }

    @Test
    void withoutATaperAWaveKeepsItsWidth() throws IOException {
        assertThat(steps(1)).isNotEmpty().allMatch(step -> step.size() <= WIDTH);
    }
}
