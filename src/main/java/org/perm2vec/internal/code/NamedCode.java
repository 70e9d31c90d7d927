package org.perm2vec.internal.code;

import java.io.Serializable;
import java.util.Optional;

/**
 * A member of a family of codes, which knows more of it than its matrix shows. {@link Codes#FAMILIES} lists the
 * families.
 */
public interface NamedCode extends Serializable {
    /** As --code spells it. */
    String name();

    /** Any parity-check matrix of the code. */
    ParityCheck matrix();

    /** A lower bound on the minimum distance. */
    default int distance() {
        return Distances.bound(matrix(), new Encoder(matrix()));
    }

    /** The permutations that it selects from by default. */
    Group group();

    /** The generator matrix by which the family is defined, if it is. */
    default Optional<ParityCheck> generatorMatrix() {
        return Optional.empty();
    }

    /**
     * The length of the cyclic code that it is or extends, or 0 if there is none. That many leading columns are the
     * coefficients of a polynomial.
     */
    default int cyclicLength() {
        return 0;
    }

    /** The BCH code that it is or extends. */
    default Optional<Bch> bch() {
        return Optional.empty();
    }

    /** The same code over another field, if it has one. */
    default NamedCode over(GaloisField field) {
        return this;
    }
}
