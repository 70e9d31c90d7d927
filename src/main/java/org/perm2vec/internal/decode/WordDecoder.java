package org.perm2vec.internal.decode;

import java.io.Serializable;
import java.util.function.Function;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Stopping;

/** A decoder that takes one word at a time, and gives a codeword or nothing. */
interface WordDecoder extends HostDecoder {
    /**
     * Writes where its codeword for the word at {@code llr[from]} differs from the hard decision, or returns false if
     * it has none.
     */
    boolean decode(float[] llr, int from, BitVector flips);

    @Override
    default void decode(float[] llr, int[] words, int count, Candidates out) {
        for (int row = 0; row < count; row++) {
            Stopping.checkAt(row + 1);
            out.found()[row] =
                    decode(llr, words[row] * out.flips().n(), out.flips().word(row));
            out.outOfBudget()[row] = ranOutOfBudget();
        }
    }

    /** Whether the search for the last word ran out of budget; see {@link Candidates#outOfBudget}. */
    default boolean ranOutOfBudget() {
        return false;
    }

    @Override
    default boolean findsOnlyCodewords() {
        return true;
    }

    /** Makes a worker's decoder. It travels to a cluster's machines with all that it captures. */
    interface Factory extends Function<Kernels, WordDecoder>, Serializable {}

    /** A constituent that works on the code itself and not on a graph, so that no permutation changes its result. */
    record Invariant(String name, double work, boolean boundsMl, Constituent.Tier tier, Factory factory)
            implements Constituent {
        @Override
        public HostDecoder onHost(Kernels kernels) {
            return factory.apply(kernels);
        }

        @Override
        public boolean takesPaths() {
            return false;
        }
    }
}
