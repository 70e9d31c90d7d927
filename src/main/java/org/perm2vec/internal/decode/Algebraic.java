package org.perm2vec.internal.decode;

import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.code.Bch;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Layout;

/**
 * Hard-decision decoding of a BCH code, plain or extended, up to its designed distance d. An LLR of zero is an erasure,
 * and e erasures and t errors are corrected if 2t + e &lt; d. For that the erased bits are taken as zeros and then as
 * ones: one of the two guesses is at least half right.
 */
final class Algebraic implements WordDecoder {
    private final int n;
    private final Bch base;
    private final Layout layout;
    private final BerlekampMassey locator;
    private final BitVector word;
    private final BitVector erased;
    private final BitVector other;

    static Constituent parse(DecoderRequest request, Registry.Spelling name) {
        Code code = request.code();
        Bch base = code.bch()
                .orElseThrow(() ->
                        new BadInputException("the algebraic decoder needs a narrow-sense primitive BCH code, and "
                                + code.name() + " is not one; try osd:2"));
        return new Invariant(
                name.syntax(),
                30.0 * code.motherLength() * code.rank(),
                false,
                Constituent.Tier.SCALAR,
                _ -> new Algebraic(code, base));
    }

    Algebraic(Code code, Bch base) {
        n = code.motherLength();
        this.base = base;
        layout = code.layout();
        locator = new BerlekampMassey(base);
        word = new BitVector(n);
        erased = new BitVector(n);
        other = new BitVector(n);
    }

    @Override
    public boolean decode(float[] llr, int from, BitVector flips) {
        word.setHardDecision(llr, from, n);
        boolean found = correct(word, flips) && layout.allows(flips);
        erased.clear();
        for (int v = 0; v < n; v++) {
            if (llr[from + v] == 0) {
                erased.flip(v);
            }
        }
        if (erased.weight() == 0) {
            return found;
        }
        word.add(erased);
        if (!correct(word, other) || !layout.allows(other)) {
            return found;
        }
        other.add(erased);
        if (!found || errors(other) < errors(flips)) {
            flips.set(other);
        }
        return true;
    }

    private int errors(BitVector flips) {
        return flips.weight() - flips.overlap(erased);
    }

    /**
     * As {@link #decode} for a word without erasures, given the flips of any codeword. Those flips have the same
     * syndrome as the word and far fewer ones, so this is quicker.
     */
    boolean decodeBeside(BitVector known, BitVector flips) {
        return known.weight() > base.t() && correct(known, flips) && layout.allows(flips);
    }

    /** Decodes the plain code, then makes the last bit of an extended one its overall parity. */
    private boolean correct(BitVector bits, BitVector flips) {
        boolean found = locator.locate(bits, flips);
        if (n > base.n() && (bits.weight() + flips.weight()) % 2 == 1) {
            flips.flip(base.n());
        }
        return found;
    }
}
