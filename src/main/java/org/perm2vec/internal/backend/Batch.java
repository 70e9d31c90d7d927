package org.perm2vec.internal.backend;

import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/**
 * Received words, what was sent, and the best decision so far for each. They stay on their back end until the host asks
 * for them. One thread at a time may use a batch. Every implementation gives the same bits.
 *
 * <p>New words start from their hard decisions. The first candidate of a word replaces its hard decision. A later one
 * replaces the decision only if it is a codeword and the decision is not, or if both are and it correlates better with
 * the LLRs. A candidate that fails the code's CRC is no codeword.
 */
public abstract class Batch implements AutoCloseable {
    protected final Code code;
    private final int capacity;
    private int count;
    private long generation;
    private final Shuffle shuffle = new Shuffle();
    private int[] wholeGroup = new int[0];

    protected Batch(Code code, int capacity) {
        this.code = code;
        this.capacity = capacity;
    }

    /** The most words that it holds. */
    public final int capacity() {
        return capacity;
    }

    public final int count() {
        return count;
    }

    /** Rises each time that new words come. */
    public final long generation() {
        return generation;
    }

    protected final void begin(int words) {
        Objects.checkFromIndexSize(0, words, capacity);
        count = words;
        generation++;
    }

    /** The LLRs, [count, n] at the start of the array. Valid until the next words come; do not modify. */
    public abstract float[] llr();

    /** As {@link #llr}, for reading once, which may spare a copy. Valid until the next call of any method. */
    public FloatBuffer llrView() {
        return FloatBuffer.wrap(llr());
    }

    /** As {@link #llr}, but only the listed words need be valid. A device then sends no others. */
    public float[] llrOf(int[] words, int count) {
        return llr();
    }

    /** Takes LLRs [count, n], none NaN. The array must stay unchanged until the next words come. */
    public abstract void load(float[] llr, int count);

    /** Takes what is in the batch: {@code count} words from number {@code first} on. */
    public interface Load {
        void use(int first, int count);
    }

    /** Loads the user's words [count, length], as many at a time as it holds. */
    public final void inLoads(float[] llr, int count, Load each) {
        for (int first = 0; first < count; first += capacity) {
            int size = Math.min(count - first, capacity);
            load(code.extend(llr, first, size), size);
            each.use(first, size);
        }
    }

    /**
     * As {@link #inLoads}, and collects the permutations [count, each] that {@code choice} lists. It is given the size
     * of each load.
     */
    public final int[] listsOf(float[] llr, int count, int each, IntFunction<Trials> choice) {
        IntBuffer lists = IntBuffer.allocate(count * each);
        inLoads(llr, count, (_, size) -> lists.put(choice.apply(size).permutations(), 0, size * each));
        return lists.array();
    }

    /** Names the codewords that were sent for loaded words. */
    public abstract void setSent(PackedWords sent);

    /** Takes a stream's words from number {@code first} on. */
    public abstract void transmit(WordStream stream, long first, int count);

    /** Takes words from several streams in turn; see {@link Transmitter#interleave}. */
    public abstract void interleave(List<WordStream> streams, long first, int count, boolean dropZeroSyndrome);

    /** The codewords that were sent. Valid until the next words come; do not modify. */
    public abstract PackedWords sent();

    /** Lists the words whose decision is not a codeword, and returns how many there are. */
    public final int unsolved(int[] words) {
        boolean[] codeword = codewordFlags();
        int found = 0;
        for (int w = 0; w < count; w++) {
            if (!codeword[w]) {
                words[found++] = w;
            }
        }
        return found;
    }

    protected boolean[] codewordFlags() {
        return decisions().codeword();
    }

    /**
     * For each listed word, the permutations that the {@link Preselection} ranks from {@code from} to before
     * {@code to}, in the order of their candidates. The code must have the affine group. Valid until the next call.
     */
    public final Trials preselect(int[] words, int count, int from, int to) {
        return preselect(words, count, code.permutations().degree(), from, to);
    }

    /**
     * The permutations to score or label for each listed word: the first {@code listed} of the preselection, or for 0
     * the whole group.
     */
    public final Trials candidates(int[] words, int count, int listed) {
        if (listed > 0) {
            return preselect(words, count, 0, listed);
        }
        wholeGroup = wholeGroup.length > 0
                ? wholeGroup
                : Trials.range(code.permutations().count());
        return Trials.shared(words, count, wholeGroup);
    }

    /**
     * As {@link #preselect(int[], int, int, int)}, within the first few decimations. Each decimation costs an equal
     * share.
     */
    public abstract Trials preselect(int[] words, int count, int decimations, int from, int to);

    /**
     * Distinct permutations for each listed word, as a function of the key and of {@code first} plus its number. Valid
     * until the next call.
     */
    public Trials random(int[] words, int count, int each, long key, long first) {
        return shuffle.draw(code.permutations().count(), words, count, each, key, first);
    }

    /**
     * Puts each listed word's decision to the test of {@link TaipalePursley}. Row by row, it writes the verdict and the
     * bits.
     */
    public abstract void certify(int[] words, int count, byte[] verdicts, PackedWords bits);

    /**
     * A kernel of BP for these words and all later ones. It closes with the batch. A run ends when its graph is
     * satisfied, but only the code says what a codeword is.
     */
    public abstract PathRunner bp(BpSettings settings);

    /** As {@link #bp}, with forced bits. */
    public abstract GuessRunner guessing(BpSettings settings);

    /** As {@link #bp}, for successive cancellation, every output of which satisfies the code's matrix. */
    public abstract PathRunner sc(ScTree tree);

    /** How well the candidates so far support each decision. Valid until the next call of any method; do not modify. */
    public abstract Support support();

    /** Gives each listed word the candidate at these flips from its hard decision. */
    public abstract void offer(int[] words, int count, PackedWords flips, boolean[] codeword);

    /** The decisions so far. Valid until they next change; do not modify. */
    public abstract Decisions decisions();

    /**
     * Counts for each word the wrong bits of its decision, among those that were sent and among the information
     * positions.
     */
    public abstract void countErrors(int[] bitErrors, int[] informationErrors);

    /** Waits for any work that the calls before have only queued. Results never need this; timing does. */
    public void await() {}

    @Override
    public void close() {}
}
