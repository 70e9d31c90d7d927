package org.perm2vec.internal.code;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A known code that a matrix checks.
 *
 * @param columns the known code's column for each column of the matrix
 */
record Recognition(NamedCode code, int[] columns) {
    /** Reed-Muller, or BCH over any primitive polynomial: plain, or with an overall parity bit last or first. */
    static Optional<Recognition> of(Encoder encoder) {
        int n = encoder.generator().n();
        int[] same = IntStream.range(0, n).toArray();
        int[] parityFirst = IntStream.range(0, n).map(j -> (j + n - 1) % n).toArray();
        return ReedMuller.withSize(n, encoder.k())
                .filter(code -> Codes.checksAll(code.matrix(), encoder))
                .or(() -> bch(encoder, n, same))
                .or(() -> extendedBch(encoder, same))
                .map(code -> new Recognition(code, same))
                .or(() -> extendedBch(encoder, parityFirst).map(code -> new Recognition(code, parityFirst)));
    }

    static Optional<ExtendedBch> extendedBch(Encoder encoder, int[] columns) {
        return bch(encoder, columns.length - 1, columns)
                .filter(_ -> Arrays.stream(encoder.generator().words()).allMatch(row -> row.weight() % 2 == 0))
                .map(ExtendedBch::new);
    }

    private static Optional<Bch> bch(Encoder encoder, int n, int[] columns) {
        return Bch.withSize(n, encoder.k()).flatMap(sized -> {
            List<int[]> rows = Arrays.stream(encoder.generator().words())
                    .map(row -> Arrays.stream(row.ones())
                            .map(j -> columns[j])
                            .filter(i -> i < n)
                            .toArray())
                    .toList();
            return GaloisField.primitive(Integer.bitCount(n)).stream()
                    .map(polynomial -> sized.over(GaloisField.over(polynomial)))
                    .filter(code -> rows.stream().allMatch(code::holds))
                    .findFirst();
        });
    }
}
