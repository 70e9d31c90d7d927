package org.perm2vec.internal.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;
import org.perm2vec.internal.verify.Samples;

class LdpcCodesTest {
    private static byte[] bits(String hexadecimal, int count) {
        byte[] packed = HexFormat.of().parseHex(hexadecimal);
        byte[] bits = new byte[count];
        IntStream.range(0, count).forEach(i -> bits[i] = (byte) (packed[i / 8] >> (7 - i % 8) & 1));
        return bits;
    }

    @Test
    void theEncoderOf5gIsSionnasOnBothBaseGraphsAndEveryLiftingSet() throws IOException {
        Set<String> covered = new HashSet<>();
        for (String[] fields : Fixtures.oracle("sionna-ldpc.txt", "encode")) {
            Code code = Codes.named("nr-ldpc:" + fields[1]);
            assertThat(code.transmittedLength() + "," + code.dimension()).isEqualTo(fields[1]);
            assertThat(code.encode(bits(fields[4], code.dimension()), 1))
                    .as(code.name())
                    .isEqualTo(bits(fields[5], code.transmittedLength()));
            covered.add(fields[2] + " " + fields[3]);
        }
        assertThat(covered).hasSize(2 * 8);
    }

    @Test
    void theShortestCcsdsMatrixIsThePublishedOne() throws IOException {
        ParityCheck published =
                MatrixFiles.read(new Location(Fixtures.reference("matrices/CCSDS_ldpc_n128_k64.alist"), null), "H");
        assertThat(Codes.named("ccsds:128").h().fingerprint()).isEqualTo(published.fingerprint());
    }

    /** The parity bits of the message 100...0 begin the standard's generator matrix. They check the shifts, which are stored apart from it. */
    @ParameterizedTest
    @CsvSource({
        "128, 0e69166bef4c0bc2",
        "256, 73f5e8390220ce5136ed68e9f39eb162",
        "512, 1d21794a22761fae59945014257e130d74d60540037940142dadeb9ca25ef12e"
    })
    void ccsdsEncodesAsItsStandardDoes(int n, String parity) {
        byte[] message = new byte[n / 2];
        message[0] = 1;
        byte[] word = Codes.named("ccsds:" + n).encode(message, 1);
        assertThat(word).startsWith(message).endsWith(bits(parity, n / 2));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "nr-ldpc:20000,8449 | between 12 and 8448",
                "nr-ldpc:30,11 | between 12 and 8448",
                "nr-ldpc:66,132 | at least 139",
                "nr-ldpc:507,66 | at most 506",
                "nr-ldpc:132 | nr-ldpc:N,K",
                "ccsds:1024 | ccsds:512",
                "ccsds:128,32 | ccsds:512"
            })
    void aSizePastTheLimitsIsRefused(String name, String limit) {
        Cli.run("code --code {}", name).refused(limit);
    }

    @ParameterizedTest
    @CsvSource({"'nr-ldpc:132,66', 11", "'nr-ldpc:506,66', 11", "'nr-ldpc:100,29', 5", "ccsds:256, 32"})
    void theShiftsAreKnownOfAFamilyAndFoundInAFile(String name, int z) {
        Code named = Codes.named(name);
        Group found =
                Groups.choose(Codes.of("file", named.h(), null), "quasi-cyclic").permutations();
        assertThat(found.count()).isEqualTo(z);
        assertThat(found.fingerprint()).isEqualTo(named.permutations().fingerprint());
        assertThat(Graphs.arePreserved(List.of(named.h()), false, found)).isTrue();
        assertThat(Graphs.arePreserved(List.of(Graphs.without(named, 0)), false, found))
                .isFalse();
        // The rows of a CCSDS block share columns, so their order matters.
        assertThat(Graphs.arePreserved(List.of(named.h()), true, found)).isEqualTo(name.startsWith("nr"));
    }

    @Test
    void aCodeWithoutShiftsHasNoQuasiCyclicGroup() {
        assertThatThrownBy(() -> Groups.choose(Samples.code("irregular"), "quasi-cyclic"))
                .hasMessageContaining("not quasi-cyclic");
    }

    /** A permutation moves the shortened bits, so a check of the user's words alone would not do. */
    @ParameterizedTest
    @ValueSource(strings = {"nr-ldpc:100,29", "bch:26,11", "bch:26,11 affine", "bch:31,16 affine", "punctured"})
    void aGraphInTheUsersColumnsBecomesOneOfTheMotherCode(String name) {
        Code code = Samples.code(name);
        for (ParityCheck given : List.of(Matrices.checks(code), Matrices.checksOfSent(code))) {
            ParityCheck graph = Graphs.of(code, given, "mine");
            assertThat(Codes.checksAll(graph, code.encoder())).isTrue();
            assertThat(new Encoder(graph).k()).isEqualTo(code.motherDimension());
        }
    }
}
