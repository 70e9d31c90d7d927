package org.perm2vec.internal.decode;

import java.io.Serializable;
import java.util.function.Function;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;

/** A decoder that works on one word at a time on the CPU. One instance serves one thread. */
interface WordDecoder {
    /** Writes where its codeword for the word at {@code llr[from]} differs from the hard decision, or returns false if it has none. */
    boolean decode(float[] llr, int from, BitVector flips);

    /** Whether the last word's search ended because its budget was spent, while a likelier codeword could well exist. */
    default boolean ranOutOfBudget() {
        return false;
    }

    /** Makes a worker's decoder. It travels to a cluster's machines with all that it captures. */
    interface Factory extends Function<Kernels, WordDecoder>, Serializable {}

    /** Such a decoder on each listed word of a batch. */
    record Spec(Code code, String label, double workPerWord, boolean boundsMl, Corrected corrected, Factory factory)
            implements DecoderSpec {
        @Override
        public BatchDecoder open(Worker worker) {
            WordDecoder decoder = factory.apply(worker.kernels());
            Batch batch = worker.batch();
            PackedWords flips = PackedWords.zeros(batch.capacity(), code.n());
            int[] solved = new int[batch.capacity()];
            return words -> {
                float[] llr = batch.llrOf(words.numbers, words.count);
                int count = 0;
                for (int row = 0; row < words.count; row++) {
                    Stopping.checkAt(row + 1);
                    solved[count] = words.numbers[row];
                    BitVector found = flips.word(count);
                    count += decoder.decode(llr, solved[count] * code.n(), found)
                                    && code.layout().allows(found)
                            ? 1
                            : 0;
                    words.ranOut[words.numbers[row]] = decoder.ranOutOfBudget();
                }
                batch.offer(solved, count, flips);
            };
        }
    }
}
