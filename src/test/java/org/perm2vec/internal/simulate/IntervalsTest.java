package org.perm2vec.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.option.Sampling;

/** The intervals must hold the truth about 95 times in 100. */
@Slow
class IntervalsTest {
    private static final int RUNS = 100;
    private static final int LEAST_COVERED = 89;

    private static boolean holds(Interval interval, double rate) {
        return interval.low() <= rate && rate <= interval.high();
    }

    private static int covered(DecoderSpec spec, double db, Sampling sampling, long errors, Predicate<Point> holds)
            throws IOException {
        int covered = 0;
        for (int seed = 0; seed < RUNS; seed++) {
            covered += holds.test(Fixtures.simulate(spec, db, sampling, errors, seed)) ? 1 : 0;
        }
        return covered;
    }

    /** A bounded-distance decoder fails exactly when there are more than t errors. */
    @ParameterizedTest
    @CsvSource({"PLAIN, 3", "STRATIFIED, 3", "STRATIFIED, 6", "STRATIFIED, 9"})
    void theyCoverTheExactBoundedDistanceRate(Sampling sampling, double db) throws IOException {
        DecoderSpec spec = Fixtures.spec("bch:63,36", "algebraic", "none", 1);
        BinomialDistribution errors =
                new BinomialDistribution(63, Erf.erfc(Math.sqrt(36.0 / 63 * Math.pow(10, db / 10))) / 2);
        double exact =
                IntStream.rangeClosed(6, 63).mapToDouble(errors::probability).sum();
        assertThat(covered(spec, db, sampling, 100, point -> holds(point.fer(), exact)))
                .isGreaterThanOrEqualTo(LEAST_COVERED);
    }

    @ParameterizedTest
    @CsvSource({"PLAIN, osd:1, none, 1, 3", "STRATIFIED, osd:1, none, 1, 4", "STRATIFIED, bp, RANDOM, 5, 5"})
    void theyCoverALongPlainRun(Sampling sampling, String decoder, String selection, int top, double db)
            throws IOException {
        DecoderSpec spec = Fixtures.spec("bch:31,16", decoder, selection, top);
        Point truth = Fixtures.simulate(spec, db, Sampling.PLAIN, 6000, -1);
        assertThat(covered(
                        spec,
                        db,
                        sampling,
                        50,
                        point -> holds(point.fer(), truth.fer().value())
                                && holds(point.ber(), truth.ber().value())))
                .isGreaterThanOrEqualTo(LEAST_COVERED);
    }

    @Test
    void stratifiedSamplingNeedsThirtyTimesFewerWords() throws IOException {
        Point point = Fixtures.simulate(Fixtures.spec("bch:63,36", "bp", "compact", 1), 6, Sampling.STRATIFIED, 100, 1);
        assertThat(point.fer().relativeWidth())
                .isLessThanOrEqualTo(Interval.binomial(100, 1_000_000_000).relativeWidth() * 1.001);
        assertThat(30.0 * point.counts().words()).isLessThan(100 / point.fer().value());
    }

    @ParameterizedTest
    @EnumSource(Sampling.class)
    void noErrorSeenIsNotARateOfZero(Sampling sampling) throws IOException {
        Plan plan = Plan.of(Fixtures.spec("bch:63,36", "osd:2", "none", 1), EbN0Grid.at(9), 1, sampling, 100, 300);
        Point point = Simulator.of(plan, Hardware.cpu(1), null, Monitor.SILENT).getFirst();
        assertThat(point.counts().words()).isEqualTo(300);
        assertThat(point.fer().high()).isGreaterThan(1e-4);
        assertThat(point.ber().high()).isGreaterThan(1e-5);
    }

    @Test
    void binomialLimitsMatchTheTables() {
        Interval interval = Interval.binomial(10, 100);
        assertThat(new double[] {interval.low(), interval.high()})
                .containsExactly(new double[] {0.0490, 0.1762}, within(1e-4));
    }
}
