package org.perm2vec.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The front of the paper's classifier, with all that depends on the permutation alone computed ahead of time.
 *
 * @param soft projects the n LLR magnitudes to the vector l of {@link Part}
 * @param syndrome projects the syndrome to s
 * @param embeddings the embedding q of each permutation, [permutations, width]
 * @param parts the parts that feed the first layer; never {@link Part#Q}, whose share lies in {@code offsets}
 * @param offsets what each permutation adds to the first layer's outputs, [permutations, outputs]
 */
public record Mixing(Dense soft, Dense syndrome, float[] embeddings, List<Part> parts, float[] offsets)
        implements Serializable {
    public int width() {
        return soft.outputs();
    }

    /** For kernels: the left source, right source and operation of each part. */
    @SuppressWarnings("EnumOrdinal")
    public int[] partTable() {
        return parts.stream()
                .flatMapToInt(part ->
                        IntStream.of(part.left(), part.right(), part.operation().ordinal()))
                .toArray();
    }
}
