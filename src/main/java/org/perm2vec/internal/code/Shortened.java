package org.perm2vec.internal.code;

/**
 * A cyclic code, or its extension, with some message bits fixed at zero and left out. It is decoded as its parent,
 * whose permutations and models then apply.
 */
record Shortened(String name, NamedCode parent, int by) implements NamedCode {
    @Override
    public ParityCheck matrix() {
        return parent.matrix();
    }

    @Override
    public Group group() {
        return parent.group();
    }
}
