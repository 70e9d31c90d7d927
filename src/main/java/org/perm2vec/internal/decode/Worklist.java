package org.perm2vec.internal.decode;

import java.util.Arrays;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.TaipalePursley;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.code.Code;

/**
 * The words of a batch that still need decoding, the runs spent on them, and the proofs that take them off the list.
 */
public final class Worklist {
    final Batch batch;
    final Certifier certifier;
    /** Its first {@link #count} entries are the words' numbers in the batch. */
    final int[] numbers;

    int count;
    /** Random choices are a function of this and of a word's number in the stream. */
    long key;
    /** The number in the stream of the batch's word 0. */
    long first;

    /** By a word's number, whether a search ran out of budget; see {@link HostDecoder.Candidates#outOfBudget}. */
    final boolean[] ranOut;

    private final int n;
    private final boolean searches;
    private final boolean takesCodewords;
    private final int[] runs;
    /** For each word, the last codeword that could not be certified, so that no round tries it again. */
    private final PackedWords unproven;

    private final boolean[] hasUnproven;
    private final byte[] verdicts;
    private final PackedWords candidates;
    private final int[] searched;

    /**
     * Without {@code searches}, only Taipale and Pursley's test drops a word between rounds. With
     * {@code takesCodewords}, the words that arrive as codewords are listed too.
     */
    Worklist(Worker worker, boolean searches, boolean takesCodewords) {
        this.takesCodewords = takesCodewords;
        Code code = worker.code();
        batch = worker.batch();
        n = code.motherLength();
        certifier = new Certifier(code, worker.kernels());
        this.searches = searches && certifier.searches();
        numbers = new int[batch.capacity()];
        runs = new int[batch.capacity()];
        ranOut = new boolean[batch.capacity()];
        unproven = PackedWords.zeros(batch.capacity(), n);
        hasUnproven = new boolean[batch.capacity()];
        verdicts = new byte[batch.capacity()];
        candidates = PackedWords.zeros(batch.capacity(), n);
        searched = new int[batch.capacity()];
    }

    /** Lists the batch's new words, apart from those that arrived as codewords, unless it takes those too. */
    void start(long key, long first) {
        this.key = key;
        this.first = first;
        Arrays.fill(runs, 0, batch.count(), 0);
        Arrays.fill(ranOut, 0, batch.count(), false);
        Arrays.fill(hasUnproven, 0, batch.count(), false);
        if (takesCodewords) {
            Arrays.setAll(numbers, word -> word);
            count = batch.count();
        } else {
            count = batch.unsolved(numbers);
        }
    }

    /** Adds {@code each} runs to the count of each of these words. */
    void countRuns(int[] words, int rows, int each) {
        for (int row = 0; row < rows; row++) {
            runs[words[row]] += each;
        }
    }

    /** The constituent's runs on a word; none if it was never listed. */
    public int runs(int word) {
        return runs[word];
    }

    /** How many of the batch's words had a search that ran out of budget. */
    public int searchesOutOfBudget() {
        int searches = 0;
        for (int w = 0; w < batch.count(); w++) {
            searches += ranOut[w] ? 1 : 0;
        }
        return searches;
    }

    public boolean ranOutOfBudget(int word) {
        return ranOut[word];
    }

    /**
     * Takes the certified words off the list. The batch makes Taipale and Pursley's test on its own device. Only new
     * codewords that this leaves unproven need their LLRs on the host, for the search.
     */
    void dropCertified() {
        batch.certify(numbers, count, verdicts, candidates);
        int open = 0;
        for (int row = 0; row < count; row++) {
            if (needsSearch(row)) {
                searched[open++] = numbers[row];
            }
        }
        float[] llr = batch.llrOf(searched, open);
        int kept = 0;
        for (int row = 0; row < count; row++) {
            if (verdicts[row] != TaipalePursley.PROVEN
                    && !(needsSearch(row) && proves(llr, numbers[row], candidates.word(row)))) {
                numbers[kept++] = numbers[row];
            }
        }
        count = kept;
    }

    private boolean needsSearch(int row) {
        return verdicts[row] == TaipalePursley.UNPROVEN && searches && isNew(numbers[row], candidates.word(row));
    }

    private boolean isNew(int word, BitVector codeword) {
        return !hasUnproven[word] || !unproven.word(word).sameBits(codeword);
    }

    /** Whether a word's decision is provably the only maximum-likelihood codeword. */
    public boolean certified(int word) {
        Decisions decisions = batch.decisions();
        BitVector bits = decisions.bits().word(word);
        return decisions.codeword()[word] && isNew(word, bits) && proves(batch.llr(), word, bits);
    }

    private boolean proves(float[] llr, int word, BitVector bits) {
        if (certifier.certifies(llr, word * n, bits)) {
            return true;
        }
        unproven.word(word).set(bits);
        hasUnproven[word] = true;
        return false;
    }
}
