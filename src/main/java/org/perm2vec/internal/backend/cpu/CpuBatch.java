package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.GuessRunner;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.backend.ReusedInts;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.backend.Support;
import org.perm2vec.internal.backend.TaipalePursley;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.PermutationTable;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.model.BpSettings;

/** Holds a batch of words on the Java heap, with the best decision so far for each. */
final class CpuBatch extends Batch {

    final PackedWords hard;
    final Decisions best;
    /** Whether each word has had a candidate. */
    final boolean[] tried;

    private final Kernels kernels;
    private final Transmitter transmitter;
    private final Syndromes syndromes;
    private final @Nullable Syndromes crc;
    private final TaipalePursley test;
    private final ReusedInts preselected = new ReusedInts();
    private final float[] transmitted;
    private final PackedWords sent;

    /**
     * These views of single words are made once. A view made for each word becomes garbage if the JIT compiled
     * {@link BitVector#setSum} for a long code.
     */
    private final BitVector[] bestWords;

    final BitVector[] hardWords;
    private final BitVector[] sentWords;
    private final boolean[] zeroSyndrome;
    private final Support support;
    private final BitVector candidate;
    private final BitVector wrong;
    private final BitVector counted;
    private @Nullable ScalarPreselection preselector;
    private float[] llr;

    private boolean tested;
    boolean anyTried;

    /** No LLR has a larger magnitude. */
    float magnitudeLimit;

    CpuBatch(Code code, Kernels kernels) {
        super(code, CpuBackend.capacity(code));
        this.kernels = kernels;
        transmitter = kernels.transmitter(code);
        syndromes = code.syndromes();
        crc = code.crc().map(check -> new Syndromes(check.checks())).orElse(null);
        test = new TaipalePursley(code);
        int capacity = capacity();
        transmitted = new float[capacity * code.motherLength()];
        llr = transmitted;
        sent = PackedWords.zeros(capacity, code.motherLength());
        hard = PackedWords.zeros(capacity, code.motherLength());
        best = new Decisions(capacity, code.motherLength());
        bestWords = best.bits().words();
        hardWords = hard.words();
        sentWords = sent.words();
        zeroSyndrome = new boolean[capacity];
        tried = new boolean[capacity];
        support = new Support(capacity);
        candidate = new BitVector(code.motherLength());
        wrong = new BitVector(code.motherLength());
        counted = code.layout().sentMask().word(0);
    }

    @Override
    public float[] llr() {
        return llr;
    }

    @Override
    public PackedWords sent() {
        return sent;
    }

    @Override
    public void load(float[] llr, int count) {
        begin(count);
        this.llr = llr;
        tested = false;
        anyTried = false;
        magnitudeLimit = kernels.hardDecisions(llr, 0, count, hard);
        best.bits().set(hard, count);
        Arrays.fill(best.iterations(), 0, count, 0);
        Arrays.fill(tried, 0, count, false);
        Arrays.fill(support.agreements(), 0, count, 0);
        Arrays.fill(support.rival(), 0, count, Float.POSITIVE_INFINITY);
    }

    @Override
    public void setSent(PackedWords words) {
        sent.set(words, count());
    }

    @Override
    public void transmit(WordStream stream, long first, int count) {
        transmitter.transmit(stream, first, count, sent, transmitted);
        load(transmitted, count);
    }

    @Override
    public void interleave(List<WordStream> streams, long first, int count, boolean dropZeroSyndrome) {
        transmitter.interleave(streams, first, count, dropZeroSyndrome, sent, transmitted);
        load(transmitted, count);
    }

    /**
     * Whether each word arrived as a codeword. The test waits until it is needed, and BP without early stop never needs
     * it.
     */
    boolean[] zeroSyndrome() {
        if (!tested && !anyTried) {
            syndromes.areCodewords(hard, hardWords, count(), zeroSyndrome);
            System.arraycopy(zeroSyndrome, 0, best.codeword(), 0, count());
        }
        for (int w = 0; !tested && anyTried && w < count(); w++) {
            zeroSyndrome[w] = !tried[w] && syndromes.isCodeword(hardWords[w]);
            best.codeword()[w] = tried[w] ? best.codeword()[w] : zeroSyndrome[w];
        }
        tested = true;
        return zeroSyndrome;
    }

    @Override
    public Trials preselect(int[] words, int count, int decimations, int from, int to) {
        int[] permutations = preselected.of(count, to - from);
        preselector = preselector == null ? kernels.preselection(Preselection.of(code)) : preselector;
        for (int row = 0; row < count; row++) {
            preselector.list(
                    llr, words[row] * code.motherLength(), decimations, from, to, permutations, row * (to - from));
        }
        return Trials.perWord(words, count, permutations, to - from);
    }

    @Override
    public void certify(int[] words, int count, byte[] verdicts, PackedWords bits) {
        boolean[] codeword = codewordFlags();
        for (int row = 0; row < count; row++) {
            BitVector decision = bestWords[words[row]];
            bits.word(row).set(decision);
            verdicts[row] = !codeword[words[row]]
                    ? TaipalePursley.NO_CODEWORD
                    : test.proves(llr, words[row] * code.motherLength(), decision)
                            ? TaipalePursley.PROVEN
                            : TaipalePursley.UNPROVEN;
        }
    }

    @Override
    public PathRunner bp(BpSettings settings) {
        return new CpuBp(this, code, settings, kernels.bp(code.permutations(), settings));
    }

    @Override
    public GuessRunner guessing(BpSettings settings) {
        int n = code.motherLength();
        return new CpuGuesses(this, settings, kernels.bp(PermutationTable.cyclic(n, 1, 1), settings));
    }

    /** Whether the word with these flips, which satisfies the graph, passes the code's other checks too. */
    boolean confirms(ParityCheck graph, int word, BitVector flips) {
        if (graph.equals(code.h())) {
            return true;
        }
        candidate.setSum(hardWords[word], flips);
        return syndromes.isCodeword(candidate);
    }

    @Override
    public PathRunner sc(ScTree tree) {
        return kernels.sc(this, code, tree);
    }

    @Override
    public Support support() {
        return support;
    }

    @Override
    public void offer(int[] words, int count, PackedWords flips, boolean[] codeword) {
        for (int row = 0; row < count; row++) {
            if (spend(words[row], 0, codeword[row])) {
                fold(words[row], flips.word(row), codeword[row]);
            }
        }
    }

    /** Counts a run's iterations, and says whether its output could replace the word's decision. */
    boolean spend(int word, int iterations, boolean valid) {
        best.iterations()[word] += iterations;
        return valid || !tried[word];
    }

    /** Takes a candidate that satisfies the matrix or is the word's first. */
    void fold(int word, BitVector flips, boolean satisfies) {
        boolean hasCodeword = tried[word] && best.codeword()[word];
        candidate.setSum(hardWords[word], flips);
        if (hasCodeword && candidate.sameBits(bestWords[word])) {
            support.agreements()[word]++;
            return;
        }
        boolean valid = satisfies && (crc == null || crc.isCodeword(candidate));
        float own = Float.NaN;
        if (hasCodeword && valid) {
            own = flips.discrepancy(llr, word * code.motherLength());
            support.rival()[word] = Math.min(support.rival()[word], Math.max(own, discrepancyOfBest(word)));
        }
        if (!tried[word] || (valid && (!hasCodeword || own < discrepancyOfBest(word)))) {
            bestWords[word].setSum(hardWords[word], flips);
            decided(word, own, valid ? 1 : 0);
        }
    }

    /**
     * Records that the word's decision has new bits. They have this discrepancy, or NaN, and are a codeword if any
     * candidate agrees with them.
     */
    void decided(int word, float own, int agreeing) {
        best.codeword()[word] = agreeing > 0;
        support.own()[word] = own;
        support.agreements()[word] = agreeing;
        tried[word] = true;
        anyTried = true;
    }

    /**
     * The discrepancy of the word's decision. Most words have one candidate, so it is not computed until another comes.
     */
    float discrepancyOfBest(int word) {
        if (Float.isNaN(support.own()[word])) {
            wrong.setSum(bestWords[word], hardWords[word]);
            support.own()[word] = wrong.discrepancy(llr, word * code.motherLength());
        }
        return support.own()[word];
    }

    @Override
    public Decisions decisions() {
        zeroSyndrome();
        return best;
    }

    @Override
    public void countErrors(int[] bitErrors, int[] informationErrors) {
        BitVector information = code.layout().encoder().information().word(0);
        for (int w = 0; w < count(); w++) {
            wrong.setSum(bestWords[w], sentWords[w]);
            bitErrors[w] = wrong.overlap(counted);
            informationErrors[w] = wrong.overlap(information);
        }
    }
}
