package org.perm2vec.internal.backend;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.InformationSet;
import org.perm2vec.internal.code.Polar;

/**
 * The tree that successive cancellation (SC) walks. A node has the LLRs of its part of the word, in halves a and b. Its
 * left child gets sign(a)·sign(b)·min(|a|, |b|), and returns the bits l. Its right child gets b + a where l is 0 and b
 * - a where it is 1, and returns r. The node returns (l + r, r). A leaf is a node whose code is simple enough to be
 * decoded in one step. Do not modify the arrays.
 *
 * @param leaves from left to right
 * @param columns the matrix's column for each position of the root
 */
public record ScTree(List<Leaf> leaves, int[] columns) implements Serializable {
    /** Magnitudes are cut to this, so that no sum overflows. */
    public static final float LLR_LIMIT = Code.SHORTENED;

    /** A node that is decoded in one step. It holds {@code length} positions from {@code at} on. */
    public record Leaf(InformationSet.Node kind, int at, int length) implements Serializable {}

    public static ScTree of(Polar code) {
        return new ScTree(leaves(code.set(), 0, code.set().n()).toList(), code.columns());
    }

    private static Stream<Leaf> leaves(InformationSet set, int at, int length) {
        InformationSet.Node kind = set.node(at, length);
        return kind == InformationSet.Node.SPLIT
                ? Stream.concat(leaves(set, at, length / 2), leaves(set, at + length / 2, length / 2))
                : Stream.of(new Leaf(kind, at, length));
    }

    /** Whether the matrix has the root's positions in their own order. */
    public boolean isInOrder() {
        return Arrays.equals(columns, Trials.range(n()));
    }

    /** For each permutation, the column that comes to each position of the root. */
    public Group.Cursor cursor(Group group) {
        Group.Cursor plain = group.cursor();
        char[] sources = new char[n()];
        return isInOrder()
                ? plain
                : new Group.Cursor(sources, p -> {
                    int start = plain.seek(p);
                    for (int i = 0; i < sources.length; i++) {
                        sources[i] = plain.sources()[start + columns[i]];
                    }
                    return 0;
                });
    }

    public int n() {
        return columns.length;
    }
}
