package org.perm2vec.internal.train;

import java.util.Arrays;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Ensemble;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Recipe;
import org.perm2vec.internal.decode.Selection;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;

/** The BER of a model in training, with one permutation, on a fixed set of words that training never sees. */
final class Validation {
    static final double EBN0_DB = 4;
    private static final long PURPOSE = 0x76616c6964L;
    /** About a second of scoring. */
    private static final double MULTIPLY_ADDS = 5e10;

    private static final int MIN_WORDS = 200;
    private static final int MAX_WORDS = 40_000;

    private Validation() {}

    static double ber(Model model, TrainSettings settings) {
        Code code = settings.code();
        Recipe recipe = settings.kind() == ModelKind.WBP
                ? Recipe.of(
                        code, BpSettings.weighted(settings.bp().iterations(), model.bpWeights(code)), Selection.NONE, 1)
                : Recipe.ranked(code, settings.bp(), model.ranker(code), 1);
        int words = Math.clamp((long) (MULTIPLY_ADDS / recipe.workPerWord()), MIN_WORDS, MAX_WORDS);
        Awgn channel = Awgn.of(code, EBN0_DB, settings.seed()).fork(PURPOSE);
        long errors = 0;
        try (Ensemble decoder = new Ensemble(recipe, Hardware.cpu(1), 0)) {
            int[] bitErrors = new int[decoder.engine().capacity()];
            for (int first = 0; first < words; first += bitErrors.length) {
                int count = Math.min(bitErrors.length, words - first);
                decoder.engine().transmit(channel, first, count);
                decoder.decode(channel.key(), first);
                decoder.countErrors(bitErrors, new int[count]);
                errors += Arrays.stream(bitErrors, 0, count).sum();
            }
        }
        return (double) errors / words / code.n();
    }
}
