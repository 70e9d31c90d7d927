package org.perm2vec.internal.code;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.base.BitVector;

class AffineGroupTest {
    private static Code affine(String name) {
        return Groups.choose(Codes.named(name), "affine");
    }

    private static boolean isAutomorphism(Code code, int[] permutation) {
        Syndromes syndromes = new Syndromes(code.h());
        return Arrays.stream(permutation).distinct().count() == code.motherLength()
                && Arrays.stream(code.encoder().generator().words()).allMatch(codeword -> {
                    BitVector image = new BitVector(code.motherLength());
                    IntStream.range(0, code.motherLength())
                            .filter(i -> codeword.get(permutation[i]))
                            .forEach(image::flip);
                    return syndromes.isCodeword(image);
                });
    }

    @ParameterizedTest
    @CsvSource({"'bch:7,4', 168", "'ebch:16,7', 960", "'bch:31,16', 4960", "'bch:63,45', 24192"})
    void everyElementIsADistinctAutomorphism(String name, int count) {
        Code code = affine(name);
        List<int[]> all = IntStream.range(0, code.permutations().count())
                .mapToObj(code.permutations()::get)
                .toList();
        assertThat(all.stream().map(IntBuffer::wrap).distinct().count()).isEqualTo(count);
        assertThat(all).hasSize(count).allMatch(permutation -> isAutomorphism(code, permutation));
        assertThat(all.getFirst()).isSorted();
    }

    @ParameterizedTest
    @CsvSource({"'bch:127,64', 113792", "'bch:255,163', 522240", "'ebch:512,421', 2354688", "'bch:1023,923', 10475520"})
    void aSampleOfALargeGroupIsAutomorphisms(String name, int count) {
        Code code = affine(name);
        Group group = code.permutations();
        Group.Cursor cursor = group.cursor();
        assertThat(group.count()).isEqualTo(count);
        IntStream.concat(IntStream.of(count - 1), new Random(1).ints(20, 0, count))
                .forEach(p -> {
                    assertThat(isAutomorphism(code, group.get(p))).isTrue();
                    int at = cursor.seek(p);
                    assertThat(IntStream.range(0, code.motherLength())
                                    .map(i -> cursor.sources()[at + i])
                                    .toArray())
                            .isEqualTo(group.get(p));
                });
    }

    @Test
    void thePapersGroupComesFirst() {
        Group paper = Codes.named("bch:31,16").permutations();
        Group affine = affine("bch:31,16").permutations();
        for (int p = 0; p < paper.count(); p++) {
            assertThat(affine.get(p)).startsWith(paper.get(p)).endsWith(31);
        }
        assertThat(Groups.choose(Codes.named("ebch:32,16"), "cyclic")
                        .permutations()
                        .count())
                .isEqualTo(155);
    }

    @Test
    void aPlainCodeGainsOneRowAndHasTheMatrixOfItsExtension() {
        Code plain = Codes.named("bch:63,45");
        Code joined = affine("bch:63,45");
        assertThat(List.of(
                        joined.transmittedLength(),
                        joined.motherLength(),
                        joined.h().rows()))
                .containsExactly(63, 64, 19);
        assertThat(joined.rate()).isEqualTo(plain.rate());
        IntStream.range(0, 18)
                .forEach(r -> assertThat(joined.h().row(r)).isEqualTo(plain.h().row(r)));
        assertThat(joined.h().fingerprint())
                .isEqualTo(Codes.named("ebch:64,45").h().fingerprint());
    }
}
