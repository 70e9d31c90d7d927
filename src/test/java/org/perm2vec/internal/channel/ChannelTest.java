package org.perm2vec.internal.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.simd.Exact;

class ChannelTest {
    private static final Code CODE = Codes.named("bch:63,45");

    /** The known-answer vectors of Random123: counter, key, output. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "00000000 00000000 00000000 00000000 00000000 00000000 6627e8d5 e169c58d bc57ac4c 9b00dbd8",
                "ffffffff ffffffff ffffffff ffffffff ffffffff ffffffff 408f276d 41c83b0e a20bc7c6 6d5451fd",
                "243f6a88 85a308d3 13198a2e 03707344 a4093822 299f31d0 d16cfe09 94fdcceb 5001e420 24126ea1"
            })
    void philoxMatchesItsPublishedVectors(String line) {
        long[] v = Pattern.compile(" ")
                .splitAsStream(line)
                .mapToLong(word -> Long.parseLong(word, 16))
                .toArray();
        int[] out = new int[4];
        Philox.generate(v[4] | v[5] << 32, (int) v[0], (int) v[1], v[2] | v[3] << 32, out);
        assertThat(out).containsExactly((int) v[6], (int) v[7], (int) v[8], (int) v[9]);
    }

    private static double tail(double sigmas) {
        return Erf.erfc(sigmas / Math.sqrt(2));
    }

    /** Six sigma is too rare to sample, so this sums the generator's exact distribution over every radius that can reach it. */
    @ParameterizedTest
    @ValueSource(doubles = {4.5, 5, 5.5, 6})
    void theTailIsGaussianToSixSigma(double sigmas) {
        int angles = 1 << 14;
        double[] directions = IntStream.range(0, angles)
                .mapToDouble(i -> Math.abs(GaussianNoise.direction(i << 18 | 1 << 17, false)))
                .sorted()
                .toArray();
        double beyond = 0;
        for (int bits = 0; GaussianNoise.radius(bits) > sigmas; bits++) {
            int at = Arrays.binarySearch(directions, sigmas / GaussianNoise.radius(bits));
            beyond += (angles - (at < 0 ? -at - 1.0 : at)) / angles * 0x1p-32;
        }
        assertThat(beyond).isCloseTo(tail(sigmas), withinPercentage(2));
    }

    @Test
    void sampledNoiseIsGaussianAndIndependent() {
        WordStream channel = WordStream.of(CODE, 3, 5);
        Awgn awgn = (Awgn) channel.channel();
        assertThat((double) awgn.mean()).isCloseTo(2 * (2 * 45.0 / 63 * Math.pow(10, 0.3)), within(1e-5));
        Transmitter transmitter = Kernels.fastest().transmitter(CODE);
        float[] llr = new float[4096 * 63];
        PackedWords sent = PackedWords.zeros(4096, 63);
        long[] beyond = new long[8];
        double[] lagged = new double[33];
        double[] z = new double[llr.length];
        long ones = 0;
        int batches = 120;
        for (int batch = 0; batch < batches; batch++) {
            transmitter.transmit(channel, 4096L * batch, 4096, sent, llr);
            ones += Arrays.stream(sent.words()).mapToInt(BitVector::weight).sum();
            for (int i = 0; i < llr.length; i++) {
                z[i] = (llr[i] - (sent.word(i / 63).get(i % 63) ? -awgn.mean() : awgn.mean())) / awgn.spread();
                beyond[(int) Math.abs(z[i])]++;
                // Positions 16 apart share a Box-Muller pair, and 32 apart a Philox block.
                for (int lag = 16; lag <= 32 && i >= lag; lag += 16) {
                    lagged[lag] += z[i] * z[i - lag];
                }
            }
        }
        double total = (double) batches * llr.length;
        for (int sigmas = 1; sigmas <= 5; sigmas++) {
            double expected = total * tail(sigmas);
            assertThat((double) Arrays.stream(beyond, sigmas, 8).sum())
                    .isCloseTo(expected, within(4 * Math.sqrt(expected)));
        }
        assertThat(Math.hypot(lagged[16], lagged[32])).isLessThan(5 * Math.sqrt(total));
        assertThat(ones / total).isCloseTo(0.5, within(0.001));
        assertThat(sent.words()).allMatch(new Syndromes(CODE.h())::isCodeword);
    }

    @Property(tries = 30, seed = "1")
    void aWordDependsOnlyOnItsNumber(@ForAll @IntRange(max = 99) int skip, @ForAll long seed) {
        WordStream channel = WordStream.of(CODE, 2, seed);
        float[] all = new float[100 * 63];
        float[] one = new float[63];
        Kernels.fastest().transmitter(CODE).transmit(channel, 1000, 100, PackedWords.zeros(100, 63), all);
        Kernels.SCALAR.transmitter(CODE).transmit(channel, 1000L + skip, 1, PackedWords.zeros(1, 63), one);
        assertThat(one).isEqualTo(Arrays.copyOfRange(all, skip * 63, (skip + 1) * 63));
    }

    @Property(tries = 30, seed = "2")
    void conditionedWordsHaveTheirNumberOfErrors(
            @ForAll @IntRange(max = 63) int errors, @ForAll @IntRange(min = -3, max = 12) int db) {
        float[] llr = new float[5 * 63];
        PackedWords sent = PackedWords.zeros(5, 63);
        BitVector hard = new BitVector(63);
        new ConditionedTransmitter(CODE, Kernels.fastest().transmitter(CODE))
                .transmit(WordStream.of(CODE, db, 1), errors, 0, 5, sent, llr);
        for (int w = 0; w < 5; w++) {
            hard.setHardDecision(llr, w * 63, 63);
            hard.add(sent.word(w));
            assertThat(hard.weight()).isEqualTo(errors);
        }
    }

    @Test
    void exactFunctionsAreAccurate() {
        for (float x = -64; x <= 64; x += 0.013f) {
            assertThat((double) Exact.exp(x)).isCloseTo(Math.exp(x), withinPercentage(3e-5));
            assertThat((double) Exact.log((float) Math.exp(x))).isCloseTo(x, within(3e-7 * Math.max(1, Math.abs(x))));
        }
    }
}
