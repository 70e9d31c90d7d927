package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.math.BigInteger;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.Registry;

/**
 * The cyclic code of length n that a polynomial generates. Bit i of {@code generator} is the coefficient of x^i, and so
 * is column i.
 */
record Cyclic(String name, int n, BigInteger generator) implements NamedCode {
    /**
     * Up to the length of the longest BCH code, a shortened code is decoded as its parent, whose shifts then serve it.
     */
    private static final int LONGEST_PARENT = 1023;

    static NamedCode parse(Registry.Spelling name) {
        int n = name.number(0);
        require(
                n >= 2 && n <= ParityCheck.MAX_COLUMNS,
                "the length of " + name.text() + " must be between 2 and " + ParityCheck.MAX_COLUMNS);
        BigInteger g = Polynomials.parse(name.argument(1));
        require(
                g.bitLength() >= 2 && g.bitLength() <= n,
                "the generator of " + name.text() + " must have a degree from 1 to " + (n - 1));
        if (Polynomials.check(n, g).isPresent()) {
            return of(n, g);
        }
        require(g.testBit(0), name.text() + " is not a cyclic code: its generator lacks the term 1");
        int period = Polynomials.period(g, ParityCheck.MAX_COLUMNS).orElse(Integer.MAX_VALUE);
        require(
                period > n,
                name.text() + " is not a cyclic code: its generator does not divide x^" + n + " + 1; it does for N = "
                        + period + ", and a shortened code has less than that");
        String shortened = of(n, g).name();
        return period <= LONGEST_PARENT
                ? new Shortened(shortened, of(period, g), period - n)
                : new Multiples(shortened, n, g);
    }

    private static Cyclic of(int n, BigInteger g) {
        return new Cyclic("cyclic:" + n + ",0x" + g.toString(16), n, g);
    }

    /** The shifts of the reversed check polynomial. */
    @Override
    public ParityCheck matrix() {
        BigInteger h = Polynomials.check(n, generator).orElseThrow();
        int k = h.bitLength() - 1;
        ParityCheck.checkSize(n, n - k, (long) (n - k) * h.bitCount());
        return ParityCheck.shifts(
                n, IntStream.rangeClosed(0, k).filter(i -> h.testBit(k - i)).toArray(), n - k);
    }

    @Override
    public Group group() {
        return new Automorphisms(matrix(), new Encoder(matrix())).detect();
    }

    @Override
    public int cyclicLength() {
        return n;
    }
}
