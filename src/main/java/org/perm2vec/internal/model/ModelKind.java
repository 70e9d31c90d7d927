package org.perm2vec.internal.model;

/** What a model file holds. */
public enum ModelKind {
    /** The paper's embedding and classifier. */
    GPS,
    /** A linear screen and a small ranker. */
    COMPACT,
    /** The weights of weighted BP. */
    WBP
}
