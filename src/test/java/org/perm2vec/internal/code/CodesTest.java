package org.perm2vec.internal.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.option.MatrixForm;

class CodesTest {
    @ParameterizedTest
    @CsvSource({
        "31,16,140,219,155",
        "63,36,522,1521,378",
        "63,45,368,511,378",
        "127,64,1990,10107,889",
        "255,163,7642,66783,2040"
    })
    void thePapersMatrices(int n, int k, int ones, int cycles, int permutations) {
        Code code = Codes.named("bch:" + n + "," + k);
        assertThat(code.h().ones()).isEqualTo(ones);
        assertThat(FourCycles.of(code.h()).most()).isEqualTo(cycles);
        assertThat(code.permutations().count()).isEqualTo(permutations);
        assertThat(code.h().ownColumns()).isEqualTo(IntStream.range(k, n).toArray());
        assertThat(code.permutations().get(2 * n + 5))
                .isEqualTo(IntStream.range(0, n).map(i -> (4 * i + 5) % n).toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"bch:7,4", "bch:7,1", "bch:15,5", "bch:63,36", "bch:127,64", "bch:511,421", "bch:1023,923"})
    void codewordsHaveTheDesignedRoots(String name) {
        Code code = Codes.named(name, MatrixForm.CYCLIC);
        assertThat(code.h().fingerprint())
                .isEqualTo(((Bch) code.structure()).matrix().fingerprint());
        for (int j = 1; j <= 2 * ((Bch) code.structure()).t(); j++) {
            int value = 0;
            for (int i :
                    code.encoder().generator().word(code.motherDimension() / 2).ones()) {
                value ^= ((Bch) code.structure()).field().power(i * j);
            }
            assertThat(value).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bch:15,7", "bch:63,45", "rm:0,2", "rm:1,3", "rm:2,5", "rm:3,7"})
    void everyPermutationIsADistinctAutomorphism(String name) {
        Code code = Codes.named(name);
        List<int[]> all = IntStream.range(0, code.permutations().count())
                .mapToObj(code.permutations()::get)
                .toList();
        assertThat(all.stream().map(Arrays::toString)).doesNotHaveDuplicates();
        assertThat(all.getFirst()).isSorted();
        // Each generator is checked, so this throws if any is not an automorphism.
        assertThat(code.withGenerators(all).permutations().count()).isGreaterThanOrEqualTo(all.size());
    }

    @Test
    void generatorsSpanTheirGroupAndAreChecked() {
        Code code = Codes.named("bch:31,16");
        Group group = code.permutations();
        assertThat(code.withGenerators(List.of(group.get(1))).permutations().count())
                .isEqualTo(31);
        assertThat(code.withGenerators(List.of(group.get(1), group.get(31)))
                        .permutations()
                        .count())
                .isEqualTo(155);
        int[] swap = group.get(0);
        swap[0] = 1;
        assertThatThrownBy(() -> code.withGenerators(List.of(swap))).hasMessageContaining("not a permutation");
        swap[1] = 0;
        assertThatThrownBy(() -> code.withGenerators(List.of(swap))).hasMessageContaining("not an automorphism");
    }

    @Test
    void shiftsAndDoublingsAreFoundInAnyCyclicCode() {
        // The Golay code: the order of 2 modulo 23 is 11.
        int[][] rows = new int[12][];
        Arrays.setAll(
                rows, r -> IntStream.of(0, 2, 4, 5, 6, 10, 11).map(i -> i + r).toArray());
        Code golay = Codes.of("golay", Matrices.dual(new ParityCheck(23, rows)), null);
        assertThat(List.of(
                        golay.motherDimension(),
                        golay.distance(),
                        golay.permutations().count()))
                .containsExactly(12, 7, 253);
    }

    @ParameterizedTest
    @CsvSource({"36,1775", "45,1048"})
    void cycleReductionKeepsTheCodeAndNearsKaiserslautern(int k, int theirs) {
        Code code = Codes.named("bch:63," + k, MatrixForm.CYCLE_REDUCED);
        assertThat(FourCycles.of(code.h()).total()).isLessThanOrEqualTo(theirs * 5L / 4);
        assertThat(ParityCheck.ofPacked(63, Echelon.of(code.h()).rows()).fingerprint())
                .isEqualTo(Codes.named("bch:63," + k).h().fingerprint());
    }

    @Test
    void anImpossibleCodeListsTheValidOnes() {
        assertThatThrownBy(() -> Codes.named("bch:63,44"))
                .hasMessageContaining("57, 51, 45, 39, 36, 30, 24, 18, 16, 10, 7, 1");
        assertThatThrownBy(() -> Codes.named("bch:64,45")).hasMessageContaining("valid n");
        assertThatThrownBy(() -> Codes.named("rm:2,5", MatrixForm.CYCLIC)).hasMessageContaining("not a cyclic code");
    }
}
