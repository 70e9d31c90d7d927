package org.perm2vec.internal.train;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SplittableRandom;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Ranking;
import org.perm2vec.internal.decode.Worker;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankingModel;
import org.perm2vec.internal.option.Options;

/** Draws batches of labelled permuted words. In the affine group it draws from the preselection's list, which is all that a ranker sees. */
final class Sampler {
    /** The permutations in one list. */
    static final int LIST = 32;

    private static final int RANKED_IN_LIST = 24;
    /** A word is hard if the constituent fails on any of this many best-ranked permutations. */
    private static final int MUST_SUCCEED = 6;

    private static final int PAIRS_PER_WORD = 4;

    /** Training gives up after this many blocks of words in a row that yield no sample. */
    private static final int MAX_BARREN_BLOCKS = 20_000;

    private final Code code;
    private final WordSource source;
    private final Inputs inputs;
    private final int columns;
    private final int[] words = new int[WordSource.BLOCK];
    private final int[] permutations = new int[WordSource.BLOCK * LIST];
    private final byte[] labels = new byte[WordSource.BLOCK * LIST / 8];
    /** The length of the preselection's list, or 0 in a group without one. */
    private final int listed;

    private int barren;

    Sampler(TrainSettings settings, WordSource source) {
        boolean compact = settings.kind() == ModelKind.COMPACT;
        listed = settings.choices().find(Options.SWEEP).orElse(0);
        code = settings.code();
        this.source = source;
        inputs = new Inputs(settings.graph(), code.permutations(), compact);
        columns = Inputs.count(settings.graph()) + (compact ? 0 : 1);
    }

    /**
     * Successes and failures in equal numbers, under {@code variety} random permutations. Each block is balanced by itself, so
     * with words from the channel, whose blocks have one Eb/N0, the noise level says nothing about the label.
     */
    Examples balanced(int rows, int variety, SplittableRandom random) {
        int[] pool = random.ints(variety, 0, code.permutations().count()).toArray();
        Examples batch = new Examples(rows, columns, 1);
        for (int filled = 0; filled < rows; ) {
            Batch block = source.open(random.nextLong());
            int count = block.unsolved(words);
            int pairs = count * PAIRS_PER_WORD;
            if (listed > 0) {
                drawRandom(block, count, 0, PAIRS_PER_WORD, random);
            }
            for (int i = 0; i < pairs && listed == 0; i++) {
                permutations[i] = pool[random.nextInt(pool.length)];
            }
            source.label(Trials.perWord(words, count, permutations, PAIRS_PER_WORD), labels);
            int successes = 0;
            for (int row = 0; row < count; row++) {
                successes += Integer.bitCount(labels[row]);
            }
            int each = Math.min(Math.min(successes, pairs - successes), Math.ceilDiv(rows - filled, 2));
            int[] left = {each, each};
            // Taking one permutation of every word before a second of any spreads the batch over more words.
            for (int j = 0; j < PAIRS_PER_WORD; j++) {
                for (int row = 0; row < count && filled < rows; row++) {
                    int label = labels[row] >>> j & 1;
                    if (left[label]-- > 0) {
                        set(batch, filled++, block, row, row * PAIRS_PER_WORD + j, label == 1);
                    }
                }
            }
            noteYield(each > 0);
        }
        return batch;
    }

    /** Lists of hard words' best-ranked and some random permutations, each list with at least one success. */
    Examples lists(int lists, RankingModel ranker, SplittableRandom random) {
        int group = code.permutations().count();
        int ranked = Math.min(RANKED_IN_LIST, group);
        Examples batch = new Examples(lists * LIST, columns, 1);
        // A worker on the CPU holds nothing that must be closed.
        Ranking ranking = new Ranking(Worker.open(Hardware.cpu(1), code, 0), ranker, ranked);
        for (int filled = 0; filled < batch.rows(); ) {
            Batch block = source.open(random.nextLong());
            int unsolved = block.unsolved(words);
            // A ranker's mistakes in the preselection's list fall largely on easy words, so those stay.
            int candidates = listed > 0 ? unsolved : dropEasy(block, unsolved, random);
            int count = keepHard(ranking.rank(block, words, candidates));
            drawRandom(block, count, ranked, LIST, random);
            source.label(Trials.perWord(words, count, permutations, LIST), labels);
            int before = filled;
            for (int row = 0; row < count && filled < batch.rows(); row++) {
                int successes =
                        ByteBuffer.wrap(labels).order(ByteOrder.LITTLE_ENDIAN).getInt(row * LIST / 8);
                for (int j = 0; j < LIST && successes != 0; j++) {
                    set(batch, filled++, block, row, row * LIST + j, (successes >>> j & 1) != 0);
                }
            }
            noteYield(filled > before);
        }
        return batch;
    }

    /** Makes an example of the word in this row of {@link #words}, under the permutation in this slot. */
    private void set(Examples batch, int example, Batch block, int row, int slot, boolean label) {
        batch.set(example, inputs, block.llr(), words[row] * code.motherLength(), permutations[slot], label);
    }

    /** Fills columns {@code from} to the last of each word's row of {@code each} permutations at random. */
    private void drawRandom(Batch block, int count, int from, int each, SplittableRandom random) {
        Trials pool = listed == 0 ? null : block.preselect(words, count, 0, listed);
        for (int row = 0; row < count; row++) {
            for (int j = from; j < each; j++) {
                permutations[row * each + j] = pool == null
                        ? random.nextInt(code.permutations().count())
                        : pool.permutation(row, random.nextInt(pool.each()));
            }
        }
    }

    /** Drops the words that random permutations often decode; a few runs cost less than ranking. */
    private int dropEasy(Batch block, int count, SplittableRandom random) {
        drawRandom(block, count, 0, PAIRS_PER_WORD, random);
        source.label(Trials.perWord(words, count, permutations, PAIRS_PER_WORD), labels);
        int kept = 0;
        for (int row = 0; row < count; row++) {
            if (2 * Integer.bitCount(labels[row]) < PAIRS_PER_WORD) {
                words[kept++] = words[row];
            }
        }
        return kept;
    }

    /** Narrows {@link #words} to the hard ones, starts their lists, and returns how many there are. */
    private int keepHard(Trials best) {
        int tested = Math.min(MUST_SUCCEED, best.each());
        for (int i = 0; i < best.rows() * tested; i++) {
            permutations[i] = best.permutation(i / tested, i % tested);
        }
        source.label(Trials.perWord(words, best.rows(), permutations, tested), labels);
        int kept = 0;
        for (int row = 0; row < best.rows(); row++) {
            if (Integer.bitCount(labels[row]) < tested) {
                System.arraycopy(best.permutations(), row * best.each(), permutations, kept * LIST, best.each());
                words[kept++] = words[row];
            }
        }
        return kept;
    }

    /** Words for weighted BP, labelled with zeros for each of its outputs. The source must send the all-zero word. */
    Examples plain(int rows, int outputs, SplittableRandom random) {
        Examples batch = new Examples(rows, code.motherLength(), outputs);
        for (int filled = 0, share; filled < rows; filled += share) {
            Batch block = source.open(random.nextLong());
            share = Math.min(Math.clamp(rows / 16, 1, block.count()), rows - filled);
            System.arraycopy(block.llr(), 0, batch.inputs(), filled * code.motherLength(), share * code.motherLength());
        }
        return batch;
    }

    private void noteYield(boolean any) {
        barren = any ? 0 : barren + 1;
        if (barren > MAX_BARREN_BLOCKS) {
            throw new BadInputException("on the training words (" + source.describe()
                    + ") the decoder almost always succeeds or almost always fails, so there is nothing to learn; choose another "
                    + Options.EBN0);
        }
    }
}
