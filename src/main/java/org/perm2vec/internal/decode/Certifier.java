package org.perm2vec.internal.decode;

import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.TaipalePursley;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Code;

/**
 * Proves that a codeword is the only maximum-likelihood one. A tie, as with all-zero LLRs, certifies nothing. The test
 * of {@link TaipalePursley} settles most words, and the rest go to a {@link RivalSearch}. One instance serves one
 * thread.
 */
public final class Certifier {
    /** Past this length, the search's elimination costs more than it is likely to prove. */
    private static final int MAX_SEARCHED_LENGTH = 256;

    private final TaipalePursley test;
    private final @Nullable RivalSearch search;

    public Certifier(Code code, Kernels kernels) {
        test = new TaipalePursley(code);
        search = code.motherLength() <= MAX_SEARCHED_LENGTH ? new RivalSearch(code.withCrcInMatrix(), kernels) : null;
    }

    /** Whether it has a search, and so can prove more than Taipale and Pursley's test does. */
    boolean searches() {
        return search != null;
    }

    /** Whether these bits, which must be a codeword, are provably the only maximum-likelihood one. */
    public boolean certifies(float[] llr, int from, BitVector bits) {
        return test.proves(llr, from, bits) || (search != null && search.isUnrivalled(llr, from, test.discrepancy()));
    }
}
