package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.TaipalePursley;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;

/**
 * Near-maximum-likelihood decoding with bounded work. A code of small dimension is searched exactly. Any other gets
 * ordered statistics to order 2, then ever deeper rounds of {@link BoxAndMatch}, and after each stage the search stops
 * if {@link StoppingCriterion} finds a likelier codeword unlikely. In a BCH code the algebraic decoder's word is a
 * candidate too.
 */
final class NearMl extends OrderedStatistics {
    static final String NAME = "near-ml";

    private static final int MAX_LENGTH = 256;
    /**
     * At low noise, an exact search ends within this many patterns. That is cheaper than the stopping criterion and
     * proves the result.
     */
    private static final int EXACT_PATTERNS = 64;
    /** A pattern takes about as long as this many codewords of an {@link ExhaustiveSearch}. */
    private static final int CODEWORDS_IN_A_PATTERN = 256;
    /**
     * For each stage, the chance of a likelier codeword below which the search stops. A costlier stage must have more
     * to gain.
     */
    private static final double[] LIMITS = {3e-4, 1e-3, 2e-2, 0.3};

    /** The information sets that the {@link NeighbourSearch} tries before each round, and after the last. */
    private static final int[] INFORMATION_SETS = {4, 16, 64, 512};

    private final StoppingCriterion criterion;
    private final BoxAndMatch boxes;
    private final @Nullable NeighbourSearch neighbours;
    private final @Nullable ExhaustiveSearch exhaustive;
    private final int patternsBeforeExhaustive;
    private final @Nullable Algebraic algebraic;
    private final BitVector rival;
    private final TaipalePursley proof;
    private final BitVector codeword;
    private boolean ranOut;

    static Constituent parse(DecoderRequest request, Registry.Spelling name) {
        Code code = request.code().withCrcInMatrix();
        require(
                code.motherLength() <= MAX_LENGTH,
                NAME + " takes codes of up to " + MAX_LENGTH + " columns, and " + code.name() + " has "
                        + code.motherLength() + "; try osd:2");
        LowWeightCodewords lowWeight = LowWeightCodewords.of(code);
        double work = 240.0 * code.motherLength() * code.rank();
        return new Invariant(
                NAME, work, true, Constituent.Tier.VECTOR, kernels -> new NearMl(code, kernels, lowWeight));
    }

    private static boolean isSmall(Code code) {
        return code.dimension() <= ExhaustiveSearch.MAX_DIMENSION;
    }

    NearMl(Code code, Kernels kernels, LowWeightCodewords lowWeight) {
        super(kernels.elimination(code), code.motherDimension());
        criterion = new StoppingCriterion(elimination, lowWeight);
        boxes = new BoxAndMatch(elimination);
        neighbours = lowWeight.hasHeavy() ? new NeighbourSearch(kernels.elimination(code)) : null;
        exhaustive = isSmall(code) ? new ExhaustiveSearch(code) : null;
        patternsBeforeExhaustive =
                isSmall(code) ? 4 * EXACT_PATTERNS + (1 << code.dimension()) / CODEWORDS_IN_A_PATTERN : 0;
        algebraic = code.bch().map(bch -> new Algebraic(code, bch)).orElse(null);
        rival = new BitVector(elimination.n);
        proof = new TaipalePursley(code);
        codeword = new BitVector(elimination.n);
    }

    @Override
    public boolean decode(float[] llr, int from, BitVector flips) {
        ranOut = false;
        start(llr, from, Float.POSITIVE_INFINITY);
        search(1, Long.MAX_VALUE);
        if (!search(Integer.MAX_VALUE, EXACT_PATTERNS)) {
            if (exhaustive == null) {
                searchInStages(llr, from);
            } else if (search(2, Long.MAX_VALUE) && !search(Integer.MAX_VALUE, patternsBeforeExhaustive)) {
                exhaustive.improve(llr, from, best);
            }
        }
        flips.set(best);
        return true;
    }

    @Override
    public boolean ranOutOfBudget() {
        return ranOut;
    }

    private void searchInStages(float[] llr, int from) {
        criterion.start(best.weight());
        boolean settled = isSettled(1, 0, LIMITS[0]);
        if (!settled) {
            search(2, Long.MAX_VALUE);
            settled = isSettled(2, 0, LIMITS[1]);
        }
        // The algebraic word replaces the best only at the end, since the stopping criterion judges the best.
        boolean rivalled = findAlgebraic(llr, from);
        if (!settled && !isProven(llr, from, rivalled ? rival : best)) {
            matchInRounds(llr, from);
        }
        if (rivalled && rival.discrepancy(llr, from) < best.discrepancy(llr, from)) {
            best.set(rival);
        }
    }

    private void matchInRounds(float[] llr, int from) {
        for (int round = 0; round < BoxAndMatch.ROUNDS; round++) {
            Stopping.check();
            climb(llr, from, INFORMATION_SETS[round]);
            bound = boxes.run(round, bound, best);
            double limit = LIMITS[Math.min(round + 2, LIMITS.length - 1)];
            if (isSettled(BoxAndMatch.order(round), boxes.band(round), limit)) {
                ranOut = boxes.wasCutShort();
                return;
            }
        }
        climb(llr, from, INFORMATION_SETS[BoxAndMatch.ROUNDS]);
        ranOut = true;
    }

    private void climb(float[] llr, int from, int sets) {
        if (neighbours != null) {
            bound = neighbours.climb(llr, from, best, bound, sets);
        }
    }

    private boolean isSettled(int order, int band, double limit) {
        return criterion.chanceOfLikelier(order, band, bound, best) < limit;
    }

    /** Whether the algebraic decoder has a word that may differ from the best. It is then the rival. */
    private boolean findAlgebraic(float[] llr, int from) {
        boolean erasures = elimination.magnitude[0] == 0;
        return algebraic != null
                && (erasures ? algebraic.decode(llr, from, rival) : algebraic.decodeBeside(best, rival));
    }

    private boolean isProven(float[] llr, int from, BitVector flips) {
        codeword.setHardDecision(llr, from, elimination.n);
        codeword.add(flips);
        return proof.proves(llr, from, codeword);
    }
}
