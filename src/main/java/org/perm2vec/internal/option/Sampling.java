package org.perm2vec.internal.option;

/** How the words of a point are drawn. */
public enum Sampling {
    PLAIN,
    /** Conditioned on the number of hard-decision errors, and weighted by its probability. */
    STRATIFIED
}
