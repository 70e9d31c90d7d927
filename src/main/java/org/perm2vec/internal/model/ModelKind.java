package org.perm2vec.internal.model;

import static org.perm2vec.internal.base.BadInputException.require;

import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.option.Options;

/** What a model file holds. */
public enum ModelKind {
    /** The paper's graph permutation selection: an embedding of each permutation, and a classifier. */
    GPS,
    /** A linear screen that shortlists permutations, and a small network that ranks them. */
    COMPACT,
    /** The weights of weighted BP. */
    WBP;

    public boolean canRank(Group group) {
        return this != GPS || group.isListable();
    }

    /** Refuses a group that it cannot rank. {@code remedy} is how the user would choose a compact model. */
    public void requireCanRank(Group group, String remedy) {
        require(
                canRank(group),
                "the gps model embeds and scores every permutation, and the "
                        + group.name().orElse("") + " group has too many; use " + remedy + ", or "
                        + Options.GROUP.with("cyclic"));
    }
}
