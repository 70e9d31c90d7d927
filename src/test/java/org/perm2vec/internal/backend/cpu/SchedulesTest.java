package org.perm2vec.internal.backend.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.simd.Exact;

/** Min-sum against its formula in float64, which shares no code and no order of operations with the kernels. */
class MinSumTest {
    private static final int WORDS = 300;

    /** Each bit's LLR after these iterations. A check sends the scaled least magnitude of its other inputs, with their signs' product. */
    private static double[] posterior(ParityCheck h, double[] llr, double scale, int iterations) {
        double[][] toBit = new double[h.rows()][h.n()];
        double[] total = llr;
        for (int iteration = 0; iteration < iterations; iteration++) {
            double[][] next = new double[h.rows()][h.n()];
            double[] sum = llr.clone();
            for (int r = 0; r < h.rows(); r++) {
                for (int v : h.row(r)) {
                    double least = Exact.LLR_LIMIT;
                    double sign = 1;
                    for (int other : h.row(r)) {
                        double toCheck = total[other] - toBit[r][other];
                        least = other == v ? least : Math.min(least, Math.abs(toCheck));
                        sign *= other != v && toCheck < 0 ? -1 : 1;
                    }
                    next[r][v] = scale * sign * least;
                    sum[v] += next[r][v];
                }
            }
            toBit = next;
            total = sum;
        }
        return total;
    }

    @ParameterizedTest
    @CsvSource({
        "'bch:15,7', 1, 1",
        "'bch:31,16', 0.75, 5",
        "'bch:63,45', 0.5, 3",
        "'rm:2,5', 0.9, 4",
        "'bch:63,10', 0.75, 8"
    })
    void everyBitIsThatOfTheFormula(String name, float scale, int iterations) {
        Code code = Codes.named(name);
        int n = code.motherLength();
        float[] llr = Fixtures.llr(code, 1, WORDS);
        for (Backend backend : List.of(CpuBackend.reference(), CpuBackend.fastest(1))) {
            int changed = 0;
            try (Batch words = backend.open(code, 0)) {
                words.load(llr, WORDS);
                words.bp(BpSettings.minSum(code.h(), iterations, scale).withoutEarlyStop())
                        .attempt(Trials.shared(Trials.range(WORDS), WORDS, new int[] {0}));
                for (int w = 0; w < WORDS; w++) {
                    double[] channel = IntStream.range(w * n, (w + 1) * n)
                            .mapToDouble(i -> llr[i])
                            .toArray();
                    double[] expected = posterior(code.h(), channel, scale, iterations);
                    BitVector bits = words.decisions().bits().word(w);
                    // Rounding may decide a bit whose LLR is all but zero.
                    assertThat(IntStream.range(0, n)
                                    .filter(v -> Math.abs(expected[v]) > 1e-3 && bits.get(v) != (expected[v] < 0)))
                            .as("the wrong bits of word %d on %s", w, backend.describe())
                            .isEmpty();
                    changed += (int) IntStream.range(0, n)
                            .filter(v -> bits.get(v) != (channel[v] < 0))
                            .count();
                }
            }
            assertThat(changed).isGreaterThan(WORDS / 2);
        }
    }
}
