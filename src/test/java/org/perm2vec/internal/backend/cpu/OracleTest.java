package org.perm2vec.internal.backend.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Jit;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.bench.TextbookBp;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Worker;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.option.Sampling;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.RangeDecoder;
import org.perm2vec.internal.simulate.WordRange;

/** The tuned kernels against the float64 textbook decoder. */
class OracleTest {
    @ParameterizedTest
    @CsvSource({"31,16,60000,1e-4", "63,36,60000,1e-4", "63,45,60000,1e-4", "127,64,6000,1e-3", "255,163,6000,1e-3"})
    @Slow
    void successAgrees(int n, int k, int total, double allowed) {
        Code code = Codes.named("bch:" + n + "," + k);
        TextbookBp oracle = new TextbookBp(code.h());
        int batch = 1000;
        int differences = 0;
        int successes = 0;
        try (Batch words = CpuBackend.fastest(1).open(code, 0)) {
            PathRunner bp = words.bp(BpSettings.sumProduct(code.h(), 5));
            byte[] labels = new byte[batch];
            for (int first = 0; first < total; first += batch) {
                words.transmit(WordStream.of(code, 2 + 2 * (first / batch % 3), 77), first, batch);
                bp.label(Trials.shared(Trials.range(batch), batch, new int[] {0}), labels);
                for (int w = 0; w < batch; w++) {
                    BitVector sent = words.sent().word(w);
                    boolean success = oracle.decode(words.llr(), w * n, 5, true)
                            && IntStream.range(0, n).allMatch(i -> oracle.bit(i) == sent.get(i));
                    differences += success == (labels[w] == 1) ? 0 : 1;
                    successes += labels[w];
                }
            }
        }
        System.out.printf("%s differs from the oracle on %d of %d words%n", code.name(), differences, total);
        assertThat(successes).isBetween(total / 50, total - total / 50);
        assertThat((double) differences / total).isLessThan(allowed);
    }

    /** A NaN anywhere would spread to every message, and the erased bits would not come back. */
    @ParameterizedTest
    @EnumSource(BpSettings.Rule.class)
    void zeroHugeAndInfiniteLlrsStillDecode(BpSettings.Rule rule) {
        Code code = Codes.named("bch:63,45");
        try (Batch words = CpuBackend.fastest(1).open(code, 0)) {
            words.transmit(WordStream.of(code, 0, 1), 0, 40);
            PackedWords sent = words.sent().copy(0, 40);
            float[] llr = new float[40 * 63];
            float[] sizes = {Float.POSITIVE_INFINITY, Float.MAX_VALUE, 1e10f, 90};
            for (int i = 0; i < llr.length; i++) {
                llr[i] = i % 63 == i / 63 || i % 63 == 62
                        ? 0
                        : (sent.word(i / 63).get(i % 63) ? -1 : 1) * sizes[i % 4];
            }
            words.load(llr, 40);
            words.bp(new BpSettings(code.h(), rule, false, 50, false, 0.75f, BpWeights.ones(code.h())))
                    .attempt(Trials.shared(Trials.range(40), 40, new int[] {0}));
            assertThat(words.decisions().bits().copy(0, 40).blocks()).isEqualTo(sent.blocks());
        }
    }

    @Test
    void weightsOfOneGivePlainBp() throws IOException {
        Code code = Codes.named("bch:63,36");
        Point plain = Fixtures.simulate(
                Fixtures.plainBp(code, BpSettings.sumProduct(code.h(), 5)), 4, Sampling.PLAIN, 3000, 1);
        Point weighted = Fixtures.simulate(
                Fixtures.plainBp(code, BpSettings.weighted(code.h(), 5, BpWeights.ones(code.h()))),
                4,
                Sampling.PLAIN,
                3000,
                1);
        assertThat(weighted.ber().value()).isCloseTo(plain.ber().value(), withinPercentage(0.5));
    }

    @Test
    void simulationAllocatesNothingPerWord() {
        DecoderSpec spec = Fixtures.spec("bch:31,16", "bp", "random", 2);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        WordRange segment =
                new WordRange(WordStream.of(spec.code(), 4, 1), WordRange.PLAIN, 0, 100_000, Long.MAX_VALUE);
        long least = Long.MAX_VALUE;
        try (Worker worker = Worker.open(Hardware.cpu(1), spec.code(), 0)) {
            RangeDecoder decoder = new RangeDecoder(spec, worker);
            // Vectors live on the heap until the JIT has compiled their loops, which it takes up after a fixed number
            // of calls. Each attempt waits for it, so their number does not depend on the machine. An attempt is
            // 25 batches, and a method that runs once a batch is compiled after some 15,000 calls.
            for (int attempt = 0; attempt < 1000 && least >= segment.words() / 10; attempt++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                decoder.tally(segment);
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
                Jit.awaitIdle(System.nanoTime() + Duration.ofMinutes(5).toNanos());
            }
        }
        assertThat(least).isLessThan(segment.words() / 10);
    }
}
