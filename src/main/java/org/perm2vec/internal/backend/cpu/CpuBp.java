package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.simd.Exact;

/** Queues a batch's trials for a {@link BpKernel}, and hands the results back. */
final class CpuBp implements PathRunner {
    private final CpuBatch batch;
    private final Group group;
    private final ParityCheck graph;
    private final boolean earlyStop;
    private final BpKernel kernel;
    private final boolean ratios;
    private final float[] converted;

    private final Runs runs;
    private final int[] labelBit = new int[Runs.CAPACITY];
    private final int stride;

    /** The number of the identity permutation, or -1. */
    private final int identity;

    private final BitVector[] runFlips;
    private final BitVector flips;
    private float[] values;
    private long prepared = -1;

    CpuBp(CpuBatch batch, Code code, BpSettings settings, BpKernel kernel) {
        this.batch = batch;
        graph = settings.graph();
        earlyStop = settings.earlyStop();
        this.kernel = kernel;
        group = code.permutations();
        ratios = settings.rule() == BpSettings.Rule.BP;
        converted = new float[batch.capacity() * code.motherLength() + BpKernel.OVERREAD];
        values = converted;

        stride = code.stride();
        identity = group.startsWithIdentity() ? 0 : -1;
        runs = new Runs(stride);
        runFlips = new PackedWords(code.motherLength(), runs.flips).words();
        flips = new BitVector(code.motherLength());
    }

    private void prepare() {
        // A call that was stopped leaves its runs behind.
        runs.count = 0;
        if (prepared != batch.generation()) {
            prepared = batch.generation();
            boolean converts = ratios || batch.magnitudeLimit > Exact.LLR_LIMIT;
            values = converts ? converted : batch.llr();
            if (converts) {
                kernel.prepare(batch.llr(), batch.count(), converted);
            }
        }
    }

    /** Whether BP would stop before its first iteration. */
    private boolean hasZeroSyndrome(int word) {
        return earlyStop && batch.zeroSyndrome()[word];
    }

    @Override
    public void attempt(Trials trials) {
        prepare();
        for (int row = 0; row < trials.rows(); row++) {
            int word = trials.words()[row];
            for (int j = 0; j < trials.each() && !hasZeroSyndrome(word); j++) {
                if (enqueue(word, trials.permutation(row, j))) {
                    foldRuns();
                }
            }
        }
        foldRuns();
    }

    @Override
    public void label(Trials trials, byte[] labels) {
        prepare();
        int bytes = trials.labelBytes();
        Arrays.fill(labels, 0, trials.rows() * bytes, (byte) 0);
        for (int row = 0; row < trials.rows(); row++) {
            int word = trials.words()[row];
            if (!hasZeroSyndrome(word)) {
                for (int j = 0; j < trials.each(); j++) {
                    labelBit[runs.count] = 8 * row * bytes + j;
                    if (enqueue(word, trials.permutation(row, j))) {
                        labelRuns(labels);
                    }
                }
            } else if (batch.hard.word(word).sameBits(batch.sent().word(word))) {
                Arrays.fill(labels, row * bytes, (row + 1) * bytes, (byte) -1);
                labels[(row + 1) * bytes - 1] = (byte) (0xff >>> (-trials.each() & 7));
            }
        }
        labelRuns(labels);
    }

    /** Returns whether the queue is now full. */
    private boolean enqueue(int word, int permutation) {
        runs.word[runs.count] = word;
        runs.permutation[runs.count] = permutation;
        return ++runs.count == Runs.CAPACITY;
    }

    private void foldRuns() {
        Stopping.check();
        kernel.run(values, runs);
        for (int run = 0; run < runs.count; run++) {
            int word = runs.word[run];
            if (batch.spend(word, runs.iterations[run], runs.codeword[run])) {
                BitVector found = unpermuted(run);
                batch.fold(word, found, runs.codeword[run] && batch.confirms(graph, word, found));
            }
        }
        runs.count = 0;
    }

    private void labelRuns(byte[] labels) {
        Stopping.check();
        kernel.run(values, runs);
        for (int run = 0; run < runs.count; run++) {
            if (runs.codeword[run] && flipsTheErrors(run)) {
                labels[labelBit[run] >>> 3] |= (byte) (1 << (labelBit[run] & 7));
            }
        }
        runs.count = 0;
    }

    /** Whether a run flips wrong bits only, and as many as there are. */
    private boolean flipsTheErrors(int run) {
        long[] hard = batch.hard.blocks();
        long[] sent = batch.sent().blocks();
        int at = runs.word[run] * stride;
        int permutation = runs.permutation[run];
        int missed = 0;
        long onlyErrors = 1;
        for (int j = 0; j < stride; j++) {
            missed += Long.bitCount(hard[at + j] ^ sent[at + j]) - Long.bitCount(runs.flips[run * stride + j]);
            for (long bits = runs.flips[run * stride + j]; bits != 0; bits &= bits - 1) {
                int source = group.source(permutation, 64 * j + Long.numberOfTrailingZeros(bits));
                onlyErrors &= (hard[at + (source >>> 6)] ^ sent[at + (source >>> 6)]) >>> source;
            }
        }
        return missed == 0 && onlyErrors != 0;
    }

    /**
     * Returns a run's flips in the word's own order. Only the few flipped bits need to be carried back to the original
     * order, not all n.
     */
    private BitVector unpermuted(int run) {
        int permutation = runs.permutation[run];
        if (permutation == identity) {
            return runFlips[run];
        }
        for (int j = 0; j < stride; j++) {
            flips.setBlock(j, 0);
        }
        for (int j = 0; j < stride; j++) {
            for (long bits = runs.flips[run * stride + j]; bits != 0; bits &= bits - 1) {
                flips.flip(group.source(permutation, 64 * j + Long.numberOfTrailingZeros(bits)));
            }
        }
        return flips;
    }
}
