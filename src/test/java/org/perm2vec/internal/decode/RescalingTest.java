package org.perm2vec.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.verify.Samples;

class RescalingTest {
    private static final Code CODE = Samples.code("bch:15,7");
    private static final int N = 15;

    /** Half the checks. */
    private static final int WEAK_RANK = 4;

    @Test
    void theWeakBitGetsTheUsualExponentAndNoSignIsLost() {
        Random random = new Random(1);
        int words = 5000;
        float[] llr = new float[words * N];
        for (int w = 0; w < words; w++) {
            int centre = random.nextInt(-150, 125);
            int spread = 1 << random.nextInt(9);
            double erased = w % 7 / 6.0;
            for (int i = 0; i < N; i++) {
                int exponent = Math.min(120, centre + random.nextInt(-spread, spread));
                llr[w * N + i] = random.nextDouble() < erased ? 0 : Math.scalb((float) random.nextGaussian(), exponent);
            }
        }
        float[] scaled = Rescaling.ALWAYS.apply(CODE, llr, words);
        for (int w = 0; w < words; w++) {
            float[] word = Arrays.copyOfRange(llr, w * N, (w + 1) * N);
            int[] exponents = IntStream.range(0, N)
                    .filter(i -> word[i] != 0)
                    .map(i -> Math.getExponent(word[i]))
                    .sorted()
                    .toArray();
            for (int i = 0; i < N; i++) {
                if (word[i] != 0) {
                    int weak = exponents[Math.min(exponents.length - 1, WEAK_RANK)];
                    float magnitude = (float) Math.scalb((double) Math.abs(word[i]), 1 - weak);
                    word[i] = Math.copySign(Math.max(magnitude, Float.MIN_VALUE), word[i]);
                }
            }
            assertThat(Arrays.copyOfRange(scaled, w * N, (w + 1) * N))
                    .as("word %d", w)
                    .isEqualTo(word);
        }
    }
}
