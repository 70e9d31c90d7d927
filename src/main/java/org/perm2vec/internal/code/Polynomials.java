package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.math.BigInteger;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;

/** Polynomials over GF(2), with bit i as the coefficient of x^i. */
public final class Polynomials {
    private Polynomials() {}

    /**
     * Reads 0x, 0o or 0b and digits, highest power first. Tables print octal without a prefix, so bare digits are
     * refused.
     */
    public static BigInteger parse(String text) {
        String digits = text.strip().toLowerCase(Locale.ROOT);
        require(
                digits.matches("0x[0-9a-f]+|0o[0-7]+|0b[01]+"),
                "cannot read the polynomial '" + text
                        + "'; write it with the highest power first, as 0x43, 0o103 or 0b1000011 for x^6 + x + 1");
        return new BigInteger(digits.substring(2), digits.charAt(1) == 'x' ? 16 : digits.charAt(1) == 'o' ? 8 : 2);
    }

    /** (x^n + 1) / g, if that leaves no remainder. */
    static Optional<BigInteger> check(int n, BigInteger g) {
        BigInteger rest = BigInteger.ONE.setBit(n);
        BigInteger quotient = BigInteger.ZERO;
        for (int shift; (shift = rest.bitLength() - g.bitLength()) >= 0; ) {
            rest = rest.xor(g.shiftLeft(shift));
            quotient = quotient.setBit(shift);
        }
        return rest.signum() == 0 ? Optional.of(quotient) : Optional.empty();
    }

    /** The least n for which g divides x^n + 1. */
    static OptionalInt period(BigInteger g, int most) {
        BigInteger power = BigInteger.ONE;
        for (int n = 1; n <= most; n++) {
            power = timesX(power, g);
            if (power.equals(BigInteger.ONE)) {
                return OptionalInt.of(n);
            }
        }
        return OptionalInt.empty();
    }

    /** x times a remainder, modulo g. */
    static BigInteger timesX(BigInteger remainder, BigInteger g) {
        BigInteger shifted = remainder.shiftLeft(1);
        return shifted.bitLength() == g.bitLength() ? shifted.xor(g) : shifted;
    }
}
