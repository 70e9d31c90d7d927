package org.perm2vec.internal.verify;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.GuessRunner;
import org.perm2vec.internal.backend.Guesses;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/**
 * Runs BP with forced bits on a back end and on the scalar reference, and compares the decisions and the summed
 * posteriors.
 */
record GuessComparison(long seed, Code code, BpSettings settings) {
    private static final int PATHS = 3;

    void run(Backend backend, int size) {
        int n = code.motherLength();
        Random random = new Random(seed);
        try (Batch reference = CpuBackend.reference().open(code, 0);
                Batch batch = backend.open(code, 0)) {
            List<Batch> both = List.of(reference, batch);
            List<GuessRunner> runners =
                    both.stream().map(each -> each.guessing(settings)).toList();
            int count = Math.min(size, batch.capacity());
            for (int depth : new int[] {0, 2, Guesses.DEEPEST}) {
                reference.transmit(WordStream.of(code, 2, seed + depth), 0, count);
                float[] llr = Arrays.copyOf(reference.llr(), count * n);
                PackedWords sent = reference.sent().copy(0, count);
                Samples.spoil(llr, count / 2, n, random);
                for (Batch each : both) {
                    each.load(llr, count);
                    each.setSent(sent);
                }
                int[] words = new int[count];
                int rows = reference.unsolved(words);
                int[] forced = IntStream.range(0, rows * PATHS)
                        .flatMap(_ -> random.ints(0, n).distinct().limit(depth))
                        .map(column -> 2 * column + random.nextInt(2))
                        .toArray();
                float[][] sums = new float[2][rows * PATHS * n + 1];
                for (int side = 0; side < 2; side++) {
                    runners.get(side)
                            .attempt(new Guesses(words, rows, PATHS, depth, forced), depth == 2 ? null : sums[side]);
                }
                Case.same("summed posteriors", Arrays.mismatch(sums[0], sums[1]));
                KernelComparison.compareDecisions(reference, batch);
            }
        }
    }
}
