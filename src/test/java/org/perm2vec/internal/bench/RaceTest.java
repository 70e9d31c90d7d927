package org.perm2vec.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.io.Json;

/** The rules by which a figure counts as steady, on jobs whose times are made up. */
class RaceTest {
    /** Takes no time, and gives these figures in turn, and the last from then on. */
    private static final class Scripted implements Race.Contestant {
        private final double[] figures;
        private final int garbageTurns;
        private final List<byte[]> garbage = new ArrayList<>();
        private int turns;

        Scripted(int garbageTurns, double... figures) {
            this.garbageTurns = garbageTurns;
            this.figures = figures;
        }

        @Override
        public Race.Turn turn(double seconds) {
            garbage.clear();
            garbage.add(new byte[turns < garbageTurns ? 1 << 24 : 0]);
            return new Race.Turn(figures[Math.min(turns++, figures.length - 1)], 1, 1);
        }

        @Override
        public void forget() {}

        @Override
        public boolean isSteady() {
            return turns >= figures.length;
        }
    }

    @Test
    void theWarmUpOutlastsAFallingTime() {
        Scripted job = new Scripted(0, 512, 256, 128, 64, 32, 16, 8, 4);
        assertThat(WarmUp.run(job)).isTrue();
        assertThat(job.turns).isGreaterThan(8);
    }

    /** Vector code that is not compiled runs at a steady pace too. */
    @Test
    void andAlsoASteadyOneThatLeavesGarbage() {
        Scripted job = new Scripted(20, 1000);
        assertThat(WarmUp.run(job)).isTrue();
        assertThat(job.turns).isGreaterThan(20);
    }

    @Test
    void onlyAJobThatIsNotSteadyGetsMoreTurns() {
        List<Scripted> jobs =
                List.of(new Scripted(0, 1), new Scripted(0, new double[8]), new Scripted(0, new double[99]));
        Race.run(jobs, 1e6, 5);
        assertThat(jobs.stream().map(job -> job.turns)).containsExactly(5, 8, 15);
    }

    @ParameterizedTest
    @CsvSource({"40, 10, true", "40, 9, false", "120, 10, false", "5, 3, true", "5, 2, false"})
    void aRareSpellOfSpeedIsNotSteady(int turns, int quick, boolean steady) {
        double[] medians = IntStream.range(0, turns)
                .mapToDouble(turn -> turn < quick ? 3.5 : 5.5)
                .toArray();
        assertThat(TimedCalls.areSteady(medians)).isEqualTo(steady);
    }

    @ParameterizedTest
    @CsvSource({"99, true", "100, true", "100, false"})
    void aP99TakesAHundredCallsAndAColdCaseIsMarked(int calls, boolean warm) {
        Bench bench = new Bench(List.of(), List.of(), EbN0Grid.at(4), 1, 1, _ -> {});
        WordPool pool = new WordPool(Codes.named("bch:7,4"), bench, 1, false);
        TimedCalls timed = new TimedCalls((_, _) -> 0, pool, 1, Optional.empty(), false);
        IntStream.range(0, calls).forEach(_ -> timed.turn(0));
        ObjectNode row = Json.object();
        timed.report(row, warm);
        assertThat(row.path("calls").asInt()).isEqualTo(calls);
        assertThat(row.required("p99_us").isNull()).isEqualTo(calls < 100);
        assertThat(row.required("steady").asBoolean()).isEqualTo(warm && timed.isSteady());
    }
}
