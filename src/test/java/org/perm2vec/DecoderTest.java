package org.perm2vec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The public API. */
class DecoderTest {
    private static final LinearCode CODE = LinearCode.bch(63, 45);

    private static float[] damaged(byte[] codeword, Random random) {
        float[] llr = new float[codeword.length];
        for (int i = 0; i < llr.length; i++) {
            llr[i] = (1 - 2 * codeword[i]) * (4 + random.nextFloat());
        }
        random.ints(3, 0, llr.length).distinct().forEach(i -> llr[i] *= -0.2f);
        return llr;
    }

    @Test
    void manyThreadsShareOneDecoder() {
        try (Decoder decoder = Decoder.builder(CODE).backend("cpu").threads(2).build()) {
            IntStream.range(0, 24).parallel().forEach(seed -> {
                Random random = new Random(seed);
                byte[] message = new byte[45];
                IntStream.range(0, 45).forEach(i -> message[i] = (byte) random.nextInt(2));
                byte[] codeword = CODE.encode(message);
                assertThat(codeword).startsWith(message);
                float[][] words = Stream.generate(() -> damaged(codeword, random))
                        .limit(50L * seed)
                        .toArray(float[][]::new);
                assertThat(decoder.decode(words))
                        .hasSize(50 * seed)
                        .allMatch(
                                word -> word.isCertified() && word.runs() > 0 && Arrays.equals(word.bits(), codeword));
            });
        }
    }

    @Test
    void badInputIsNamed() {
        assertThatThrownBy(() -> Decoder.builder(CODE).select("best").build())
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("adaptive");
        assertThatThrownBy(() -> CODE.encode(new byte[44])).hasMessageContaining("45 bits");
        Decoder decoder =
                Decoder.builder(LinearCode.reedMuller(1, 3)).decoder("osd:1").build();
        assertThatThrownBy(() -> decoder.decode(new float[7])).hasMessageContaining("needs 8");
        assertThatThrownBy(() -> decoder.decode(new float[] {1, 1, 1, 1, 1, 1, 1, Float.NaN}))
                .hasMessageContaining("NaN");
        assertThat(decoder.decode(new float[8]).isCertified()).isFalse();
        decoder.close();
        assertThatThrownBy(() -> decoder.decode(new float[8])).isInstanceOf(IllegalStateException.class);
    }
}
