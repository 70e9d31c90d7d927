package org.perm2vec.internal.model;

/** What a model file holds. */
public enum ModelKind {
    /** The paper's embedding and classifier. */
    GPS,
    /** A linear screen and a small ranker. */
    COMPACT,
    /** The weights of weighted BP. */
    WBP;

    public static final String GPS_NEEDS_A_TABLE =
            "the gps model embeds and scores every permutation, and the affine group has too many";
}
