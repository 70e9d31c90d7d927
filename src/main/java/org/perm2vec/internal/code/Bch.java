package org.perm2vec.internal.code;

import java.util.Arrays;
import java.util.BitSet;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Registry;

/**
 * A narrow-sense primitive binary BCH code. Column i is the coefficient of x^i.
 *
 * @param t the designed number of correctable errors: alpha^1 to alpha^2t are roots of every codeword
 */
public record Bch(int n, int k, int t, GaloisField field) implements NamedCode {
    static Bch parse(Registry.Spelling name) {
        return of(name.number(0), name.number(1));
    }

    public static Bch of(int n, int k) {
        if (!isLength(n)) {
            throw new BadInputException(
                    "there is no primitive BCH code of length " + n + "; valid n: 7, 15, 31, 63, 127, 255, 511, 1023");
        }
        NavigableMap<Integer, Integer> dimensions = dimensions(n);
        Integer t = dimensions.get(k);
        if (t == null) {
            throw new BadInputException("there is no BCH code (" + n + "," + k + "); valid k for n = " + n + ": "
                    + dimensions.descendingKeySet().stream()
                            .map(String::valueOf)
                            .collect(Collectors.joining(", ")));
        }
        return new Bch(n, k, t, new GaloisField(Integer.bitCount(n)));
    }

    static Optional<Bch> withSize(int n, int k) {
        return isLength(n) && dimensions(n).containsKey(k) ? Optional.of(of(n, k)) : Optional.empty();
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
        int[] first = IntStream.rangeClosed(0, k).filter(i -> h[k - i] != 0).toArray();
        int[][] rows = new int[n - k][];
        Arrays.setAll(rows, r -> Arrays.stream(first).map(i -> i + r).toArray());
        return new ParityCheck(n, rows);
    }
}
