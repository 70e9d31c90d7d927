package org.perm2vec.internal.verify;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;

/**
 * Compares the preselection's lists, on noisy words and on extreme ones that are full of ties. They must be identical.
 */
final class PreselectionCase {
    private static final int WORDS = 6;

    private PreselectionCase() {}

    static Case<Backend> on(Code code, long seed) {
        return new Case<>(code.name() + " affine sweep, shortlists", backend -> {
            try (Batch reference = CpuBackend.reference().open(code, 0);
                    Batch batch = backend.open(code, 0)) {
                int count = Math.min(WORDS, batch.capacity());
                reference.transmit(WordStream.of(code, 3, seed), 0, count);
                float[] llr = Arrays.copyOf(reference.llr(), count * code.motherLength());
                Samples.spoil(llr, count * 2 / 3, code.motherLength(), new Random(seed));
                reference.load(llr, count);
                batch.load(llr, count);
                int[] words = IntStream.range(0, count).map(w -> count - 1 - w).toArray();
                int all = Preselection.of(code).group().degree();
                for (int[] ranks : new int[][] {
                    {all, 0, 33}, {1, 0, 1}, {all, 5, code.permutations().mostCandidates()}
                }) {
                    Case.same("shortlists", Arrays.mismatch(list(reference, words, ranks), list(batch, words, ranks)));
                }
            }
        });
    }

    private static int[] list(Batch batch, int[] words, int[] ranks) {
        Trials listed = batch.preselect(words, words.length, ranks[0], ranks[1], ranks[2]);
        return Arrays.copyOf(listed.permutations(), (int) listed.pairs());
    }
}
