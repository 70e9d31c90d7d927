package org.perm2vec.internal.backend.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankNetwork;

/** The vector kernels' short cuts, each of which serves one pattern of work. */
class LanesTest {
    private static final int WORDS = 48;

    private static float[] words(Code code, double db, float scale) {
        float[] llr = new float[WORDS * code.motherLength()];
        Kernels.SCALAR
                .transmitter(code)
                .transmit(WordStream.of(code, db, 9), 0, WORDS, PackedWords.zeros(WORDS, code.motherLength()), llr);
        for (int i = 0; i < llr.length; i++) {
            llr[i] *= scale;
        }
        return llr;
    }

    /** Successive shifts, unpermuted words, a few runs alone, and a random mix, on one kernel. */
    private static void fill(Runs runs, int pattern, int group, Random random) {
        runs.count = pattern == 2 ? 2 : pattern == 1 ? WORDS : 150;
        for (int run = 0; run < runs.count; run++) {
            runs.word[run] = pattern == 0 ? run / 67 : pattern == 1 ? WORDS - 1 - run : random.nextInt(WORDS);
            runs.permutation[run] = pattern == 0 ? run % group : pattern == 1 ? 0 : random.nextInt(group);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'bch:7,4', 2, 1",
        "'bch:15,7', 0, 1",
        "'bch:15,11', 3, 1",
        "'bch:31,16', 2, 1",
        "'bch:31,16', 2, 20",
        "'bch:63,36', 0, 1",
        "'bch:63,45', 4, 1",
        "'bch:63,45', 3, 20",
        "'bch:127,64', 6, 3",
        "'rm:2,5', 3, 1",
        "'nr-ldpc:132,66', 2, 1",
        "'nr-ldpc:400,100', 1, 9",
        "ccsds:128, 3, 1",
        "'bch:31,1', -5, 1",
        "'bch:31,26', 3, 1"
    })
    void everyPatternOfRunsGivesTheScalarResults(String name, double db, float scale) {
        Code code = Codes.named(name);
        float[] llr = words(code, db, scale);
        BpSettings early = BpSettings.sumProduct(code.h(), 6);
        BpSettings minSum = BpSettings.minSum(code.h(), 6, 0.7f);
        for (BpSettings settings :
                List.of(early, early.withoutEarlyStop(), early.inLayers(), minSum, minSum.inLayers())) {
            BpKernel[] kernels = {
                Kernels.SCALAR.bp(code.permutations(), settings),
                Kernels.fastest().bp(code.permutations(), settings)
            };
            for (int pattern : new int[] {0, 1, 2, 3, 1, 0}) {
                Runs[] runs = {new Runs(code.stride()), new Runs(code.stride())};
                for (int side = 0; side < 2; side++) {
                    float[] values = new float[llr.length + BpKernel.OVERREAD];
                    kernels[side].prepare(llr, WORDS, values);
                    fill(runs[side], pattern, code.permutations().count(), new Random(pattern));
                    kernels[side].run(values, runs[side]);
                }
                assertThat(runs[1].flips).as("pattern %d", pattern).isEqualTo(runs[0].flips);
                assertThat(runs[1].iterations).isEqualTo(runs[0].iterations);
                assertThat(runs[1].codeword).isEqualTo(runs[0].codeword);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"GPS", "COMPACT"})
    void aPassAloneScoresAsInATile(ModelKind kind) {
        Code code = Codes.named("bch:63,45");
        RankNetwork network =
                Models.bundled(code, kind, "bp").orElseThrow().ranker(code).network();
        try (Batch batch = CpuBackend.fastest(1).open(code, 0);
                Scorer scorer = Kernels.fastest().open(code, network, 0)) {
            batch.load(words(code, 3, 1), WORDS);
            int[] permutation = {77};
            float[] together = new float[WORDS];
            scorer.score(batch, Trials.shared(Trials.range(WORDS), WORDS, permutation), together);
            float[] alone = new float[WORDS];
            for (int w = WORDS - 1; w >= 0; w--) {
                scorer.score(batch, Trials.shared(new int[] {w}, 1, permutation), alone);
                alone[w] = alone[0];
            }
            assertThat(alone).isEqualTo(together);
        }
    }
}
