package org.perm2vec.internal.option;

/** Which of a code's parity-check matrices BP runs on. */
public enum MatrixForm {
    /** Row-reduced, with the identity in the last columns that can hold it. */
    SYSTEMATIC,
    /** Shifts of the check polynomial. */
    CYCLIC,
    /** Few 4-cycles, reached by row operations. */
    CYCLE_REDUCED
}
