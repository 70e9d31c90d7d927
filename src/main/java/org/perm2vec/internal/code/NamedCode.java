package org.perm2vec.internal.code;

import java.io.Serializable;

/** A member of a family of codes, which knows more of it than its matrix shows. {@link Codes#FAMILIES} lists the families. */
public interface NamedCode extends Serializable {
    /** As --code spells it. */
    String name();

    /** Any parity-check matrix of the code. */
    ParityCheck matrix();

    /** A lower bound on the minimum distance. */
    int distance();

    Group group();
}
