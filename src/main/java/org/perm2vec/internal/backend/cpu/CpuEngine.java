package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import java.util.Objects;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.Engine;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.model.BpSettings;

/** Keeps a batch on the heap, queues its trials for a {@link BpKernel}, and folds the results. */
final class CpuEngine implements Engine {
    private static final int MAX_WORDS = 4096;
    private static final int MAX_VALUES = 1 << 20;
    /** Room for a vector that runs past the last word. */
    private static final int SLACK = 16;

    private final Code code;
    private final boolean earlyStop;
    private final Transmitter transmitter;
    private final BpKernel kernel;
    private final Syndromes syndromes;
    private final int n;
    private final int stride;
    private final int capacity;
    private final float[] transmitted;
    private final float[] values;
    private final long[] sent;
    private final long[] hard;
    /** Whether the hard decision is a codeword already, so that BP would stop before its first iteration. */
    private final boolean[] clean;

    private final boolean[] tried;
    private final float[] cost;
    private final Decisions best;
    private final Decisions copy;
    private final Runs runs;
    private final int[] labelBit = new int[Runs.CAPACITY];
    private final long[] flips;
    private float[] llr;
    private int count;

    CpuEngine(Code code, BpSettings settings, Transmitter transmitter, BpKernel kernel) {
        this.code = code;
        this.transmitter = transmitter;
        this.kernel = kernel;
        earlyStop = settings.earlyStop();
        syndromes = new Syndromes(code.h());
        n = code.n();
        stride = code.stride();
        capacity = Math.min(MAX_WORDS, MAX_VALUES / n);
        transmitted = new float[capacity * n];
        llr = transmitted;
        values = new float[capacity * n + SLACK];
        sent = new long[capacity * stride];
        hard = new long[capacity * stride];
        clean = new boolean[capacity];
        tried = new boolean[capacity];
        cost = new float[capacity];
        best = new Decisions(capacity, stride);
        copy = new Decisions(capacity, stride);
        runs = new Runs(stride);
        flips = new long[stride];
    }

    @Override
    public int capacity() {
        return capacity;
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public float[] llr() {
        return llr;
    }

    @Override
    public long[] sent() {
        return sent;
    }

    @Override
    public void load(float[] llr, int count) {
        Objects.checkFromIndexSize(0, count, capacity);
        this.llr = llr;
        this.count = count;
        kernel.prepare(llr, count, values, hard);
        if (earlyStop) {
            for (int w = 0; w < count; w++) {
                clean[w] = syndromes.isCodeword(hard, w * stride);
            }
        }
        System.arraycopy(hard, 0, best.bits(), 0, count * stride);
        System.arraycopy(clean, 0, best.codeword(), 0, count);
        Arrays.fill(best.iterations(), 0, count, 0);
        Arrays.fill(tried, 0, count, false);
    }

    @Override
    public void setSent(long[] words) {
        System.arraycopy(words, 0, sent, 0, count * stride);
    }

    @Override
    public void transmit(Awgn channel, long first, int count) {
        transmitter.transmit(channel, first, count, sent, transmitted);
        load(transmitted, count);
    }

    @Override
    public int unsolved(int[] words) {
        int found = 0;
        for (int w = 0; w < count; w++) {
            if (!best.codeword()[w]) {
                words[found++] = w;
            }
        }
        return found;
    }

    @Override
    public void attempt(Trials trials) {
        for (int row = 0; row < trials.rows(); row++) {
            int word = trials.words()[row];
            for (int j = 0; j < trials.each() && !clean[word]; j++) {
                if (enqueue(word, trials.permutation(row, j))) {
                    foldRuns();
                }
            }
        }
        foldRuns();
    }

    @Override
    public void label(Trials trials, byte[] labels) {
        int bytes = trials.labelBytes();
        Arrays.fill(labels, 0, trials.rows() * bytes, (byte) 0);
        for (int row = 0; row < trials.rows(); row++) {
            int word = trials.words()[row];
            int at = word * stride;
            if (!clean[word]) {
                for (int j = 0; j < trials.each(); j++) {
                    labelBit[runs.count] = 8 * row * bytes + j;
                    if (enqueue(word, trials.permutation(row, j))) {
                        labelRuns(labels);
                    }
                }
            } else if (Arrays.equals(hard, at, at + stride, sent, at, at + stride)) {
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
        kernel.run(values, runs);
        for (int run = 0; run < runs.count; run++) {
            int word = runs.word[run];
            boolean valid = runs.codeword[run];
            best.iterations()[word] += runs.iterations[run];
            if (valid || !tried[word]) {
                unpermute(run);
                float candidate = valid ? Bits.cost(flips, 0, stride, llr, word * n) : 0;
                if (!best.codeword()[word] || candidate < cost[word]) {
                    for (int j = 0; j < stride; j++) {
                        best.bits()[word * stride + j] = hard[word * stride + j] ^ flips[j];
                    }
                    best.codeword()[word] = valid;
                    cost[word] = candidate;
                }
                tried[word] = true;
            }
        }
        runs.count = 0;
    }

    private void labelRuns(byte[] labels) {
        kernel.run(values, runs);
        for (int run = 0; run < runs.count; run++) {
            if (runs.codeword[run]) {
                unpermute(run);
                int at = runs.word[run] * stride;
                long wrong = 0;
                for (int j = 0; j < stride; j++) {
                    wrong |= flips[j] ^ hard[at + j] ^ sent[at + j];
                }
                if (wrong == 0) {
                    labels[labelBit[run] >>> 3] |= (byte) (1 << (labelBit[run] & 7));
                }
            }
        }
        runs.count = 0;
    }

    /** Only the few flipped bits need to be carried back to the original order, not all n. */
    private void unpermute(int run) {
        int permutation = runs.permutation[run];
        for (int j = 0; j < stride; j++) {
            flips[j] = permutation == 0 ? runs.flips[run * stride + j] : 0;
        }
        if (permutation != 0) {
            char[] table = code.permutations().table();
            for (int j = 0; j < stride; j++) {
                for (long bits = runs.flips[run * stride + j]; bits != 0; bits &= bits - 1) {
                    Bits.flip(flips, 0, table[permutation * n + 64 * j + Long.numberOfTrailingZeros(bits)]);
                }
            }
        }
    }

    @Override
    public Decisions decisions() {
        System.arraycopy(best.bits(), 0, copy.bits(), 0, count * stride);
        System.arraycopy(best.codeword(), 0, copy.codeword(), 0, count);
        System.arraycopy(best.iterations(), 0, copy.iterations(), 0, count);
        return copy;
    }

    @Override
    public void countErrors(int[] bitErrors, int[] informationErrors) {
        best.countErrors(code, sent, count, bitErrors, informationErrors);
    }

    @Override
    public void close() {}
}
