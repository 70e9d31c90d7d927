package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.option.Options;

/**
 * The maps x → a·x^(2^j) + b on GF(2^m), under which an extended BCH code is invariant (Kasami, Lin and Peterson).
 * Position i is the element alpha^i, and the last position the element 0. With r = 2^m - 1, the map with a = alpha^s
 * has the number (b·m + j)·r + s, so the paper's group comes first. Each permutation is computed when it is needed.
 */
public final class AffineGroup implements Group {
    /** The most permutations that one preselection may list for a word. */
    private static final int LONGEST_LIST = 4096;

    private static final int USUAL_LIST = 96;
    private static final int SEGMENTS = 8;

    private final int order;
    private final int degree;
    /** alpha^(2^j·t) for t below twice the order: [degree, 2·order]. */
    private final char[] decimated;

    private final char[] position;

    AffineGroup(GaloisField field) {
        order = field.order();
        degree = Integer.bitCount(order);
        decimated = new char[degree * 2 * order];
        position = new char[order + 1];
        for (int at = 0; at < decimated.length; at++) {
            decimated[at] = (char) field.power(at % (2 * order) << (at / (2 * order)));
        }
        for (int i = 0; i <= order; i++) {
            position[element(i)] = (char) i;
        }
    }

    @Override
    public Optional<String> name() {
        return Optional.of("affine");
    }

    @Override
    public int degree() {
        return degree;
    }

    /**
     * The length of a segment, which is a run of neighbouring rotations of a word. The preselection keeps one rotation
     * from each segment. The last segment is shorter by one.
     */
    public int segment() {
        return Math.max(2, n() / SEGMENTS);
    }

    @Override
    public int mostCandidates() {
        return Math.min(LONGEST_LIST, degree * (n() / segment()) * n());
    }

    @Override
    public int longestList() {
        return LONGEST_LIST;
    }

    @Override
    public int listLength(@Nullable Integer given) {
        int length = given != null ? given : Math.min(USUAL_LIST, mostCandidates());
        require(
                length >= 1 && length <= mostCandidates(),
                Options.SWEEP + " must be between 1 and " + mostCandidates() + " for this code, not " + length);
        return length;
    }

    /** The field element of a position, with bit i as the coefficient of alpha^i. */
    public int element(int i) {
        return i == order ? 0 : decimated[i];
    }

    public int position(int element) {
        return position[element];
    }

    /** alpha^(2^j·t), for t below twice the order. */
    public int decimated(int j, int t) {
        return decimated[j * 2 * order + t];
    }

    /** The number of the map that brings {@code decimated(j, rotation + i) + b} to each position i but the last. */
    public int number(int b, int j, int rotation) {
        // Doubling modulo 2^m - 1 rotates the bits.
        return (b * degree + j) * order + ((rotation << j | rotation >>> (degree - j)) & order);
    }

    @Override
    public int n() {
        return order + 1;
    }

    @Override
    public int count() {
        return n() * degree * order;
    }

    @Override
    public int source(int p, int i) {
        int row = p / order;
        return position[(i == order ? 0 : decimated[start(p, row) + i]) ^ row / degree];
    }

    /** Where in {@link #decimated} the map's images start, before its translation. */
    private int start(int p, int row) {
        int s = p - row * order;
        int j = row % degree;
        return j * 2 * order + ((s >>> j | s << (degree - j)) & order);
    }

    @Override
    public Cursor cursor() {
        char[] one = new char[n()];
        return new Cursor(one, p -> {
            int from = start(p, p / order);
            int b = p / order / degree;
            for (int i = 0; i < order; i++) {
                one[i] = position[decimated[from + i] ^ b];
            }
            one[order] = position[b];
            return 0;
        });
    }

    /** Each position's element, then each element's position: all that a device needs to compute {@link #source}. */
    @Override
    public char[] deviceTable() {
        char[] table = Arrays.copyOf(decimated, 2 * n());
        table[order] = 0;
        System.arraycopy(position, 0, table, n(), n());
        return table;
    }

    @Override
    public String fingerprint() {
        return Digests.of(
                new int[] {count()}, IntStream.range(0, n()).map(this::element).toArray());
    }
}
