package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.BitSet;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.option.Options;

/**
 * A narrow-sense primitive binary BCH code. Column i is the coefficient of x^i.
 *
 * @param t the designed number of correctable errors: alpha^1 to alpha^2t are roots of every codeword
 */
public record Bch(int n, int k, int t, GaloisField field) implements NamedCode {
    private static final String LENGTHS = "7, 15, 31, 63, 127, 255, 511, 1023";

    static NamedCode parse(Registry.Spelling name, int polynomial) {
        int n = name.number(0);
        int k = name.number(1);
        Bch parent = parent(n, k, polynomial);
        require(
                polynomial != 0 || withSize(n - 1, k).isEmpty(),
                name.text() + " could mean two codes. The extended code is ebch:" + n + "," + k
                        + "; for the weaker one that is shortened from " + parent.n + ", add "
                        + GaloisField.asOption(parent.field.polynomial()));
        return parent.n == n ? parent : new Shortened("bch:" + n + "," + k, parent, parent.n - n);
    }

    /**
     * The (n, k) code, or the code that is shortened to it. Its field is that of the polynomial, or the smallest
     * possible if the polynomial is 0.
     */
    static Bch parent(int n, int k, int polynomial) {
        int least = Math.max(GaloisField.MIN_DEGREE, 32 - Integer.numberOfLeadingZeros(n));
        require(
                least <= GaloisField.MAX_DEGREE,
                "there is no BCH code of length " + n + " here; valid n: " + LENGTHS + ", or less if shortened");
        GaloisField field = polynomial == 0 ? GaloisField.ofDegree(least) : GaloisField.over(polynomial);
        int by = field.order() - n;
        require(
                by >= 0,
                "a BCH code of length " + n + " needs a " + Options.FIELD_POLYNOMIAL + " of degree " + least + ", not "
                        + GaloisField.degreeOf(polynomial));
        NavigableMap<Integer, Integer> dimensions = dimensions(field.order());
        Integer t = k < 1 ? null : dimensions.get(k + by);
        if (t == null) {
            String valid = dimensions.descendingKeySet().stream()
                    .filter(whole -> whole > by)
                    .map(whole -> "" + (whole - by))
                    .collect(Collectors.joining(", "));
            throw new BadInputException("there is no BCH code (" + n + "," + k + "); valid k for n = " + n
                    + (by > 0 ? ", shortened from " + field.order() : "") + ": " + (valid.isEmpty() ? "none" : valid)
                    + (by > 0 ? "; valid n without shortening: " + LENGTHS : "")
                    + (withSize(n - 1, k).isPresent() ? "; the extended code is ebch:" + n + "," + k : ""));
        }
        return new Bch(field.order(), k + by, t, field);
    }

    @Override
    public int cyclicLength() {
        return n;
    }

    @Override
    public Optional<Bch> bch() {
        return Optional.of(this);
    }

    @Override
    public Bch over(GaloisField other) {
        return new Bch(n, k, t, other);
    }

    /** Whether the word with ones in these positions is a codeword. */
    boolean holds(int[] ones) {
        return IntStream.range(0, t).allMatch(j -> field.isRoot(ones, 2 * j + 1));
    }

    static Optional<Bch> withSize(int n, int k) {
        return isLength(n) && dimensions(n).containsKey(k) ? Optional.of(parent(n, k, 0)) : Optional.empty();
    }

    @Override
    public String name() {
        return "bch:" + n + "," + k;
    }

    @Override
    public int distance() {
        return 2 * t + 1;
    }

    @Override
    public Group group() {
        return PermutationTable.cyclic(n, Integer.bitCount(n), n);
    }

    static boolean isLength(int n) {
        int degree = Integer.bitCount(n);
        return n == (1 << degree) - 1 && degree >= GaloisField.MIN_DEGREE && degree <= GaloisField.MAX_DEGREE;
    }

    /** Maps each possible k to its largest t. */
    private static NavigableMap<Integer, Integer> dimensions(int n) {
        NavigableMap<Integer, Integer> dimensions = new TreeMap<>();
        BitSet roots = new BitSet();
        for (int t = 1; 2 * t < n; t++) {
            addConjugates(roots, 2 * t - 1, n);
            dimensions.put(n - roots.cardinality(), t);
        }
        return dimensions;
    }

    private static void addConjugates(BitSet roots, int exponent, int n) {
        for (int e = exponent; !roots.get(e); e = 2 * e % n) {
            roots.set(e);
        }
    }

    /** The n - k shifts of the reversed check polynomial h(x) = (x^n + 1) / g(x). */
    @Override
    public ParityCheck matrix() {
        BitSet roots = new BitSet();
        for (int e = 1; e <= 2 * t; e++) {
            addConjugates(roots, e, n);
        }
        int[] h = new int[k + 1];
        h[0] = 1;
        for (int e = roots.nextClearBit(0); e < n; e = roots.nextClearBit(e + 1)) {
            for (int i = k; i >= 0; i--) {
                h[i] = field.multiply(h[i], field.power(e)) ^ (i > 0 ? h[i - 1] : 0);
            }
        }
        return ParityCheck.shifts(
                n, IntStream.rangeClosed(0, k).filter(i -> h[k - i] != 0).toArray(), n - k);
    }
}
