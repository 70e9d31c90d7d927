package org.perm2vec.internal.backend;

import org.perm2vec.internal.code.AffineGroup;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.simd.Exact;

/**
 * The preselection, which shortlists a word's permutations in the affine group at a constant cost for each. It uses
 * integers, so every back end makes the same list.
 *
 * <p>BP succeeds when the information positions are reliable and hold almost no error. So a permutation's cost is the
 * sum of exp(-|LLR|/2) over them, plus a penalty for each failed check whose parity bit is strong: an error among the
 * information bits fails half of the checks, and otherwise only weak bits fail theirs. The penalty is capped, since BP
 * can still mend one such error.
 *
 * <p>For a translation b and a decimation j, the next shift rotates the permuted word by one place. The sum is then a
 * sliding window, and the syndrome one step of a shift register. Neighbouring rotations succeed and fail together, so
 * only the best of each segment of them is a candidate. Candidate (j·segments + segment)·n + b has the key cost +
 * offset in its segment. Lower keys rank first, and among equal keys the earlier candidate.
 *
 * @param limbs the 32-bit words of a syndrome; check r is bit 31 - r % 32 of limb r / 32
 * @param columns the syndrome of each position but the last, [limbs, n - 1]
 */
public record Preselection(AffineGroup group, int k, int limbs, int[] columns) {
    /**
     * A value's sign bit is its hard decision, this bit says that it is strong, and those below are its unreliability.
     */
    public static final int STRONG = 1 << 30;
    /** Costs are multiples of this, which leaves room for an offset. */
    public static final int UNIT = 128;

    public static final int PENALTY = 102 * UNIT;
    private static final float STRONG_LLR = 3;

    public static Preselection of(Code code) {
        int order = code.motherLength() - 1;
        int k = code.motherDimension();
        int limbs = Math.ceilDiv(order - k, 32);
        int[] columns = new int[limbs * order];
        for (int r = 0; r < order - k; r++) {
            for (int t = 0; t < order; t++) {
                if (t < k ? code.encoder().generator().word(t).get(k + r) : t == k + r) {
                    columns[r / 32 * order + t] |= Integer.MIN_VALUE >>> r;
                }
            }
        }
        return new Preselection((AffineGroup) code.permutations(), k, limbs, columns);
    }

    /** The rough cost of one word, in multiply-adds of a network. */
    public static double work(Code code) {
        return 8.0 * code.permutations().count() * Math.ceilDiv(code.rank(), 32);
    }

    public static int value(float llr) {
        float magnitude = Math.abs(Exact.clamp(llr));
        int unreliability = (int) (Exact.exp(-0.5f * magnitude) * 256f + 0.5f);
        return (llr < 0 ? Integer.MIN_VALUE : 0) | (magnitude > STRONG_LLR ? STRONG : 0) | unreliability * UNIT;
    }

    /** How many rotations a word has. */
    public int order() {
        return group.n() - 1;
    }

    public int segments() {
        return group.n() / group.segment();
    }

    public int candidates() {
        return group.degree() * segments() * group.n();
    }

    /** The most failed checks that are penalised: about two thirds of what an error in the information bits gives. */
    public int cap() {
        return Math.ceilDiv(27 * (order() - k), 100);
    }

    /** The number of a candidate's permutation. */
    public int permutation(int candidate, int key) {
        int row = candidate >>> group.degree();
        int rotation = (row & segments() - 1) * group.segment() + key % UNIT;
        return group.number(candidate & order(), row / segments(), rotation);
    }
}
