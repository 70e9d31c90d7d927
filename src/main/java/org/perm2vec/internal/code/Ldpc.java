package org.perm2vec.internal.code;

/**
 * A standard's low-density parity-check code. It is quasi-cyclic: its matrix is made of square blocks, each of which is
 * a sum of shifted identities.
 *
 * @param z the size of a block
 * @param shortened the columns that are always zero, and no part of the user's word
 * @param punctured the columns that are not sent
 */
public record Ldpc(String name, ParityCheck matrix, int z, int[] shortened, int[] punctured) implements NamedCode {
    @Override
    public Group group() {
        return PermutationTable.quasiCyclic(matrix.n(), z);
    }

    /** The code, with the user's word laid over the columns of its matrix. */
    Code arrange(Code whole, Convention convention) {
        Code code = convention.arrange(whole, Layout.without(whole.layout().columns(), shortened));
        return code.withLayout(code.layout().puncturing(punctured));
    }
}
