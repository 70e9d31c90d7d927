package org.perm2vec.internal.backend.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.FormulaBp;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Guesses;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.simd.Exact;
import org.perm2vec.internal.verify.Samples;

/** Min-sum and the layered schedule against their formulas. */
class SchedulesTest {
    private static final int WORDS = 300;

    /** The last two have known bits in heavy columns, whose ratios reach their bound. */
    @ParameterizedTest
    @CsvSource({
        "'bch:15,7', MIN_SUM, false, 1, 1",
        "'bch:31,16', MIN_SUM, false, 0.75, 5",
        "'bch:63,45', MIN_SUM, false, 0.5, 3",
        "'rm:2,5', MIN_SUM, false, 0.9, 4",
        "'bch:63,10', MIN_SUM, false, 0.75, 8",
        "'bch:31,16', MIN_SUM, true, 0.75, 5",
        "irregular, MIN_SUM, true, 0.9, 3",
        "'nr-ldpc:132,66', MIN_SUM, true, 0.75, 6",
        "'bch:31,16', BP, true, 1, 4",
        "ccsds:128, BP, true, 1, 4",
        "'bch:50,23', BP, true, 1, 4",
        "'nr-ldpc:60,13', BP, true, 1, 6"
    })
    void everyBitIsThatOfTheFormula(String name, BpSettings.Rule rule, boolean layered, float scale, int iterations) {
        Code code = Samples.code(name);
        int n = code.motherLength();
        float[] llr = Fixtures.llr(code, 1, WORDS);
        BpSettings settings =
                new BpSettings(code.h(), rule, layered, iterations, false, scale, BpWeights.ones(code.h()));
        List<double[]> posteriors = IntStream.range(0, WORDS)
                .mapToObj(w -> new FormulaBp(settings, Exact.LLR_LIMIT)
                        .posteriors(llr, w * n)
                        .getLast())
                .toList();
        // Rounding may decide a bit whose LLR is all but zero, and the ratios of sum-product are coarse where they are
        // large.
        double doubtful = rule == BpSettings.Rule.BP ? 0.05 : 1e-3;
        for (Backend backend : List.of(CpuBackend.reference(), CpuBackend.fastest(1))) {
            int changed = 0;
            try (Batch words = backend.open(code, 0)) {
                words.load(llr, WORDS);
                words.bp(settings).attempt(Trials.shared(Trials.range(WORDS), WORDS, new int[] {0}));
                for (int w = 0; w < WORDS; w++) {
                    int from = w * n;
                    double[] expected = posteriors.get(w);
                    BitVector bits = words.decisions().bits().word(w);
                    assertThat(IntStream.range(0, n)
                                    .filter(v -> Math.abs(expected[v]) > doubtful && bits.get(v) != (expected[v] < 0)))
                            .as("the wrong bits of word %d on %s", w, backend.describe())
                            .isEmpty();
                    changed += (int) IntStream.range(0, n)
                            .filter(v -> bits.get(v) != (llr[from + v] < 0))
                            .count();
                }
            }
            assertThat(changed).isGreaterThan(WORDS / 2);
        }
    }

    @Test
    void aForcedRunSumsThePosteriorsOfTheFormula() {
        Code code = Codes.named("nr-ldpc:132,66");
        int n = code.motherLength();
        float[] llr = Fixtures.llr(code, 0, 1);
        BpSettings settings = BpSettings.minSum(code.h(), 7, 0.75f).withoutEarlyStop();
        float[] sums = new float[n];
        try (Batch words = CpuBackend.fastest(1).open(code, 0)) {
            words.load(llr, 1);
            words.guessing(settings).attempt(new Guesses(new int[] {0}, 1, 1, 2, new int[] {2 * 3 + 1, 2 * 40}), sums);
        }
        llr[3] = -Exact.LLR_LIMIT;
        llr[40] = Exact.LLR_LIMIT;
        List<double[]> posteriors = new FormulaBp(settings, Exact.LLR_LIMIT).posteriors(llr, 0);
        IntStream.range(0, n)
                .forEach(v -> assertThat((double) sums[v])
                        .isCloseTo(
                                posteriors.stream().mapToDouble(all -> all[v]).sum(), within(1e-3)));
    }
}
