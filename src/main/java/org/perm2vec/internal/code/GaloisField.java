package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.perm2vec.internal.option.Options;

/** GF(2^m) by tables of powers and logarithms of a primitive element alpha. */
public final class GaloisField implements Serializable {
    static final int MIN_DEGREE = 3;
    static final int MAX_DEGREE = 10;
    private static final int[] PRIMITIVE_POLYNOMIALS = {0xb, 0x13, 0x25, 0x43, 0x89, 0x11d, 0x211, 0x409};

    private final int polynomial;
    private final int order;
    private final int[] power;
    private final int[] log;

    /** The field of the default polynomial of this degree. */
    static GaloisField ofDegree(int degree) {
        return new GaloisField(PRIMITIVE_POLYNOMIALS[degree - MIN_DEGREE]);
    }

    /** Bit i of the polynomial is the coefficient of x^i. */
    static GaloisField over(int polynomial) {
        int degree = degreeOf(polynomial);
        String hex = asOption(polynomial);
        require(
                degree >= MIN_DEGREE && degree <= MAX_DEGREE,
                hex + " has the degree " + degree + ", not " + MIN_DEGREE + " to " + MAX_DEGREE);
        List<Integer> all = primitive(degree);
        require(
                all.contains(polynomial),
                hex + " is not primitive; those of its degree start with "
                        + all.stream()
                                .limit(6)
                                .map(one -> "0x" + Integer.toHexString(one))
                                .collect(Collectors.joining(", ")));
        return new GaloisField(polynomial);
    }

    /** The option that chooses this polynomial, as a message spells it. */
    static String asOption(int polynomial) {
        return Options.FIELD_POLYNOMIAL.with("0x" + Integer.toHexString(polynomial));
    }

    static int degreeOf(int polynomial) {
        return 31 - Integer.numberOfLeadingZeros(polynomial);
    }

    /** The primitive polynomials of a degree, the default first. */
    static List<Integer> primitive(int degree) {
        return IntStream.concat(
                        IntStream.of(PRIMITIVE_POLYNOMIALS[degree - MIN_DEGREE]),
                        IntStream.range(1 << degree, 2 << degree).filter(GaloisField::isPrimitive))
                .distinct()
                .boxed()
                .toList();
    }

    private static boolean isPrimitive(int polynomial) {
        int order = Integer.highestOneBit(polynomial) - 1;
        int x = 1;
        int steps = 0;
        do {
            x = x << 1 > order ? x << 1 ^ polynomial : x << 1;
        } while (++steps <= order && x != 1);
        return steps == order;
    }

    private GaloisField(int polynomial) {
        this.polynomial = polynomial;
        order = Integer.highestOneBit(polynomial) - 1;
        power = new int[2 * order];
        log = new int[order + 1];
        int x = 1;
        for (int i = 0; i < order; i++) {
            power[i] = x;
            power[i + order] = x;
            log[x] = i;
            x <<= 1;
            if (x > order) {
                x ^= polynomial;
            }
        }
    }

    public boolean isDefault() {
        return polynomial == PRIMITIVE_POLYNOMIALS[degreeOf(polynomial) - MIN_DEGREE];
    }

    public int polynomial() {
        return polynomial;
    }

    /** An exponent e such that alpha^e is a root of another primitive polynomial: 1 or -1 if one of those will do. */
    int exponentOf(int other) {
        return IntStream.concat(IntStream.of(1, order - 1), IntStream.range(2, order))
                .filter(e -> isRoot(
                        IntStream.rangeClosed(0, degreeOf(other))
                                .filter(i -> (other >>> i & 1) != 0)
                                .toArray(),
                        e))
                .findFirst()
                .orElseThrow();
    }

    /** Whether alpha^e is a root of the binary polynomial that has these powers. */
    boolean isRoot(int[] powers, int e) {
        int sum = 0;
        for (int i : powers) {
            sum ^= power(e * i);
        }
        return sum == 0;
    }

    /** The number of non-zero elements. */
    public int order() {
        return order;
    }

    /** Alpha to the power of a non-negative exponent. */
    public int power(int exponent) {
        return power[exponent % order];
    }

    public int multiply(int a, int b) {
        return a == 0 || b == 0 ? 0 : power[log[a] + log[b]];
    }

    /** Divides by a non-zero element. */
    public int divide(int a, int b) {
        return a == 0 ? 0 : power[log[a] + order - log[b]];
    }
}
