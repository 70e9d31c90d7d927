package org.perm2vec.internal.code;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BitVector;

/**
 * A code together with the matrix and the permutations that decode it. Immutable and shared between threads.
 *
 * @param name the code as the user named it
 * @param matrix the form of {@code h}: a {@link MatrixForm}, or "file"
 * @param distance a lower bound on the minimum distance
 * @param structure the member of a known family that this code is, if any
 */
public record Code(
        String name,
        String matrix,
        ParityCheck h,
        Encoder encoder,
        Group permutations,
        int distance,
        @Nullable NamedCode structure)
        implements Serializable {
    public int n() {
        return h.n();
    }

    public int k() {
        return encoder.k();
    }

    public double rate() {
        return (double) k() / n();
    }

    /** The number of longs in a packed word. */
    public int stride() {
        return BitVector.blocks(n());
    }

    /** The same code with the group that these permutations generate; each is checked. */
    public Code withGenerators(List<int[]> generators) {
        return withPermutations(new Automorphisms(h, encoder).span(generators));
    }

    /** The same code with permutations that are known to be automorphisms. */
    public Code withPermutations(Group others) {
        return new Code(name, matrix, h, encoder, others, distance, structure);
    }
}
