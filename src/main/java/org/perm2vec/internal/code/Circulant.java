package org.perm2vec.internal.code;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The identity, shifted to the right, in one square block of a quasi-cyclic matrix. */
public record Circulant(int row, int column, int shift) {
    /** The matrix of so many blocks of size z. Circulants of later rows are left out. */
    public static ParityCheck lift(List<Circulant> circulants, int rows, int columns, int z) {
        Map<Integer, List<Circulant>> byRow = circulants.stream().collect(Collectors.groupingBy(Circulant::row));
        int[][] lifted = new int[rows * z][];
        Arrays.setAll(
                lifted,
                r -> byRow.getOrDefault(r / z, List.of()).stream()
                        .mapToInt(block -> block.column() * z + (block.shift() % z + r) % z)
                        .sorted()
                        .toArray());
        return new ParityCheck(columns * z, lifted);
    }
}
