package org.perm2vec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Slow;

class CertificatesTest {
    @ParameterizedTest
    @CsvSource({"'bch:63,45', min-sum, cyclic, 1", "'bch:50,32', bp, affine, 2", "'rm:3,7', sc, , 2"})
    @Slow
    void provedLaterTheyAreTheSame(String name, String decoder, String group, int threads) throws IOException {
        LinearCode code = LinearCode.builder(name).build();
        int words = 2500;
        Random random = new Random(1);
        FloatBuffer llr = FloatBuffer.allocate(words * code.n());
        IntStream.range(0, llr.capacity()).forEach(i -> llr.put(i, (float) random.nextGaussian(1, 0.6)));
        Decoder.Builder builder = Decoder.builder(code)
                .decoder(decoder)
                .select("random")
                .top(2)
                .sigma("auto")
                .threads(threads);
        DecodedBatch now = DecodedBatch.allocate(code, words);
        DecodedBatch later = DecodedBatch.allocate(code, words);
        Certificates certificates;
        try (Decoder open = (group == null ? builder : builder.group(group)).build()) {
            open.decode(llr, 7, now);
            certificates = open.decodeWithoutCertificates(llr, 7, later);
        }
        assertThat(later.certified().array()).containsOnly(0);
        certificates.prove(llr, later.certified());
        assertThat(later).isEqualTo(now);
        assertThat(now.certified().array()).contains(0, 1);
        assertThatThrownBy(() -> certificates.prove(llr.slice(0, code.n()), later.certified()))
                .hasMessageContaining("2500 were decoded");
    }
}
