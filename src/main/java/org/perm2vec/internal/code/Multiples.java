package org.perm2vec.internal.code;

import java.math.BigInteger;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

/**
 * The multiples of a polynomial that have n bits: a shortened cyclic code whose parent is too long to decode. Column i
 * is the coefficient of x^i.
 */
record Multiples(String name, int n, BigInteger generator) implements NamedCode {
    /** Column i is the remainder of x^i. */
    @Override
    public ParityCheck matrix() {
        int degree = generator.bitLength() - 1;
        BitVector[] rows = PackedWords.zeros(degree, n).words();
        BigInteger power = BigInteger.ONE;
        for (int i = 0; i < n; i++) {
            for (int row = 0; row < degree; row++) {
                if (power.testBit(row)) {
                    rows[row].flip(i);
                }
            }
            power = Polynomials.timesX(power, generator);
        }
        return ParityCheck.ofPacked(n, rows);
    }

    @Override
    public Group group() {
        return PermutationTable.cyclic(n, 1, 1);
    }
}
