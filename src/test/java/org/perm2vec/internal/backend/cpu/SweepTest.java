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
import org.perm2vec.internal.backend.AffineSweep;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;

/** The sliding window and the shift register against the cost of each permutation, computed from nothing. */
class SweepTest {
    private static int cost(Code code, AffineSweep sweep, float[] llr, int p) {
        int[] values = Arrays.stream(code.permutations().get(p))
                .map(i -> AffineSweep.value(llr[i]))
                .toArray();
        int doubt = Arrays.stream(values, 0, code.k())
                .map(value -> value & (AffineSweep.STRONG - 1))
                .sum();
        long failed = IntStream.range(0, code.n() - 1 - code.k())
                .filter(r -> Arrays.stream(code.h().row(r))
                                        .filter(v -> values[v] < 0)
                                        .count()
                                % 2
                        == 1)
                .filter(r -> (values[code.k() + r] & AffineSweep.STRONG) != 0)
                .count();
        return doubt + (int) Math.min(failed, sweep.cap()) * AffineSweep.PENALTY;
    }

    @ParameterizedTest
    @ValueSource(strings = {"ebch:8,4", "ebch:32,16", "ebch:64,45", "ebch:64,24"})
    void itListsTheCheapestRotationOfTheCheapestSegments(String name) {
        Code code = Codes.named(name);
        AffineSweep sweep = AffineSweep.of(code);
        float[] llr = Fixtures.llr(code, 2, 1);
        List<int[]> candidates = new ArrayList<>();
        for (int line = 0; line < sweep.group().degree() * sweep.segments(); line++) {
            for (int b = 0; b < code.n(); b++) {
                int[] best = {Integer.MAX_VALUE, -1};
                int first = line % sweep.segments() * sweep.group().segment();
                for (int r = first;
                        r < Math.min(sweep.order(), first + sweep.group().segment());
                        r++) {
                    int p = sweep.group().number(b, line / sweep.segments(), r);
                    int key = cost(code, sweep, llr, p) + r - first;
                    best = key < best[0] ? new int[] {key, p} : best;
                }
                candidates.add(best);
            }
        }
        candidates.sort(Comparator.comparingInt(candidate -> candidate[0]));
        int[] listed;
        try (Batch batch = CpuBackend.fastest(1).open(code, 0)) {
            batch.load(llr, 1);
            listed = Arrays.copyOf(batch.sweep(new int[] {0}, 1, 3, 60).permutations(), 57);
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
                .sweep(AffineSweep.of(code))
                .list(llr, 0, AffineSweep.of(code).group().degree(), 0, 100, lists[0], 0);
        Kernels.fastest()
                .sweep(AffineSweep.of(code))
                .list(llr, 0, AffineSweep.of(code).group().degree(), 0, 100, lists[1], 0);
        assertThat(lists[1]).isEqualTo(lists[0]).doesNotHaveDuplicates();
    }
}
