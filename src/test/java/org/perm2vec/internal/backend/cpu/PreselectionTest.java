package org.perm2vec.internal.backend.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;

/** The sliding window and the shift register against the cost of each permutation, computed from nothing. */
class PreselectionTest {
    private static int cost(Code code, Preselection preselection, float[] llr, int p) {
        int[] values = Arrays.stream(code.permutations().get(p))
                .map(i -> Preselection.value(llr[i]))
                .toArray();
        int unreliability = Arrays.stream(values, 0, code.motherDimension())
                .map(value -> value & (Preselection.STRONG - 1))
                .sum();
        long failed = IntStream.range(0, code.motherLength() - 1 - code.motherDimension())
                .filter(r -> Arrays.stream(code.h().row(r))
                                        .filter(v -> values[v] < 0)
                                        .count()
                                % 2
                        == 1)
                .filter(r -> (values[code.motherDimension() + r] & Preselection.STRONG) != 0)
                .count();
        return unreliability + (int) Math.min(failed, preselection.cap()) * Preselection.PENALTY;
    }

    @ParameterizedTest
    @ValueSource(strings = {"ebch:8,4", "ebch:32,16", "ebch:64,45", "ebch:64,24"})
    void itListsTheCheapestRotationOfTheCheapestSegments(String name) {
        Code code = Codes.named(name);
        Preselection preselection = Preselection.of(code);
        float[] llr = Fixtures.llr(code, 2, 1);
        List<int[]> candidates = new ArrayList<>();
        for (int line = 0; line < preselection.group().degree() * preselection.segments(); line++) {
            for (int b = 0; b < code.motherLength(); b++) {
                int[] best = {Integer.MAX_VALUE, -1};
                int first =
                        line % preselection.segments() * preselection.group().segment();
                for (int r = first;
                        r
                                < Math.min(
                                        preselection.order(),
                                        first + preselection.group().segment());
                        r++) {
                    int p = preselection.group().number(b, line / preselection.segments(), r);
                    int key = cost(code, preselection, llr, p) + r - first;
                    best = key < best[0] ? new int[] {key, p} : best;
                }
                candidates.add(best);
            }
        }
        candidates.sort(Comparator.comparingInt(candidate -> candidate[0]));
        int[] listed;
        try (Batch batch = CpuBackend.fastest(1).open(code, 0)) {
            batch.load(llr, 1);
            listed = Arrays.copyOf(batch.preselect(new int[] {0}, 1, 3, 60).permutations(), 57);
        }
        assertThat(listed)
                .containsExactlyInAnyOrder(candidates.subList(3, 60).stream()
                        .mapToInt(candidate -> candidate[1])
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"ebch:256,163", "ebch:512,250", "ebch:1024,923"})
    void longCodesShortlistAsTheScalarTwinDoes(String name) {
        Code code = Codes.named(name);
        float[] llr = Fixtures.llr(code, 6, 1);
        int[][] lists = new int[2][100];
        Kernels.SCALAR
                .preselection(Preselection.of(code))
                .list(llr, 0, Preselection.of(code).group().degree(), 0, 100, lists[0], 0);
        Kernels.fastest()
                .preselection(Preselection.of(code))
                .list(llr, 0, Preselection.of(code).group().degree(), 0, 100, lists[1], 0);
        assertThat(lists[1]).isEqualTo(lists[0]).doesNotHaveDuplicates();
    }
}
