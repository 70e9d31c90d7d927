package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.GuessRunner;
import org.perm2vec.internal.backend.Guesses;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.simd.Exact;

/** Makes the copies of words in which bits are forced, and has a {@link BpKernel} run on them. */
final class CpuGuesses implements GuessRunner {
    /** The copies in hand stay within the second-level cache. */
    private static final int MOST_VALUES = 1 << 16;

    private final CpuBatch batch;
    private final ParityCheck graph;
    private final int n;
    private final BpKernel kernel;
    private final int capacity;
    private final float[] copies;
    private final Runs runs;
    private final BitVector[] flips;

    CpuGuesses(CpuBatch batch, BpSettings settings, BpKernel kernel) {
        this.batch = batch;
        this.kernel = kernel;
        graph = settings.graph();
        n = graph.n();
        capacity = Math.clamp(MOST_VALUES / n, 128, Runs.CAPACITY);
        copies = new float[capacity * n + BpKernel.OVERREAD];
        runs = new Runs(BitVector.blocks(n));
        Arrays.setAll(runs.word, run -> run);
        flips = new PackedWords(n, runs.flips).words();
    }

    @Override
    public void attempt(Guesses guesses, float @Nullable [] sums) {
        runs.sums = sums;
        for (int first = 0; first < guesses.paths(); first += capacity) {
            Stopping.check();
            runs.firstSum = first;
            runs.count = Math.min(capacity, guesses.paths() - first);
            for (int run = 0; run < runs.count; run++) {
                copy(guesses, first + run, run);
            }
            kernel.prepare(copies, runs.count, copies);
            kernel.run(copies, runs);
            for (int run = 0; run < runs.count; run++) {
                fold(guesses, first + run, run);
            }
        }
    }

    private void copy(Guesses guesses, int path, int run) {
        System.arraycopy(batch.llr(), guesses.word(path) * n, copies, run * n, n);
        for (int i = 0; i < guesses.depth(); i++) {
            copies[run * n + guesses.column(path, i)] = guesses.bit(path, i) ? -Exact.LLR_LIMIT : Exact.LLR_LIMIT;
        }
    }

    private void fold(Guesses guesses, int path, int run) {
        int word = guesses.word(path);
        if (batch.spend(word, runs.iterations[run], runs.codeword[run])) {
            // The kernel's flips are relative to the forced bits, but the batch's are relative to the received bits.
            for (int i = 0; i < guesses.depth(); i++) {
                if (batch.hardWords[word].get(guesses.column(path, i)) != guesses.bit(path, i)) {
                    flips[run].flip(guesses.column(path, i));
                }
            }
            batch.fold(word, flips[run], runs.codeword[run] && batch.confirms(graph, word, flips[run]));
        }
    }
}
