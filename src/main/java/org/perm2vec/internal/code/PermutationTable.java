package org.perm2vec.internal.code;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.Digests;

/** A group whose permutations are all listed. */
public record PermutationTable(int n, char[] deviceTable) implements Group {
    /** The most entries that a table may hold, 32 MB. Longer lists are cut to it. */
    public static final int MAX_ENTRIES = 1 << 24;

    private static final int MAX_GROUP = 16_384;

    /** Number a·shifts + b is p[i] = (2^a·i + b) mod n, for a below {@code doublings} and b below {@code shifts}. */
    public static PermutationTable cyclic(int n, int doublings, int shifts) {
        int count = Math.min(doublings * shifts, MAX_ENTRIES / n);
        char[] table = new char[count * n];
        int factor = 1;
        for (int p = 0; p < count; p++) {
            if (p > 0 && p % shifts == 0) {
                factor = 2 * factor % n;
            }
            int position = p % shifts;
            for (int i = 0; i < n; i++) {
                table[p * n + i] = (char) position;
                position += position + factor >= n ? factor - n : factor;
            }
        }
        return new PermutationTable(n, table);
    }

    /** Number s shifts each block of z positions by s. */
    static PermutationTable quasiCyclic(int n, int z) {
        return of(
                n,
                IntStream.range(0, Math.min(z, MAX_ENTRIES / n))
                        .mapToObj(shift -> blockShift(n, z, shift))
                        .toList());
    }

    static int[] blockShift(int n, int z, int shift) {
        return IntStream.range(0, n).map(i -> i / z * z + (i + shift) % z).toArray();
    }

    /** The whole group that the generators span, or a fixed random sample of n·log2(n) if it is too large to list. */
    public static PermutationTable generatedBy(int n, List<int[]> generators) {
        int limit = Math.min(MAX_GROUP, MAX_ENTRIES / n / 2);
        List<int[]> elements = new ArrayList<>();
        elements.add(IntStream.range(0, n).toArray());
        Set<IntBuffer> seen = new HashSet<>(Set.of(IntBuffer.wrap(elements.getFirst())));
        for (int next = 0; next < elements.size() && elements.size() <= limit; next++) {
            for (int[] generator : generators) {
                int[] product = compose(elements.get(next), generator);
                if (seen.add(IntBuffer.wrap(product))) {
                    elements.add(product);
                }
            }
        }
        if (elements.size() <= limit) {
            return of(n, elements);
        }
        Random random = new Random(n);
        int count = Math.min(limit, n * (32 - Integer.numberOfLeadingZeros(n - 1)));
        return sample(n, count, () -> {
            int[] product = elements.getFirst();
            for (int step = 0; step < 8; step++) {
                product = compose(product, elements.get(random.nextInt(elements.size())));
            }
            return product;
        });
    }

    /** The identity, then draws until there are {@code count} distinct permutations. */
    static PermutationTable sample(int n, int count, Supplier<int[]> draw) {
        Set<IntBuffer> distinct = new LinkedHashSet<>();
        distinct.add(IntBuffer.wrap(IntStream.range(0, n).toArray()));
        while (distinct.size() < count) {
            distinct.add(IntBuffer.wrap(draw.get()));
        }
        return of(n, distinct.stream().map(IntBuffer::array).toList());
    }

    /** Lists the permutations as given. */
    public static PermutationTable of(int n, List<int[]> permutations) {
        char[] table = new char[permutations.size() * n];
        int at = 0;
        for (int[] permutation : permutations) {
            for (int position : permutation) {
                table[at++] = (char) position;
            }
        }
        return new PermutationTable(n, table);
    }

    public static int[] inverse(int[] permutation) {
        int[] inverse = new int[permutation.length];
        IntStream.range(0, inverse.length).forEach(i -> inverse[permutation[i]] = i);
        return inverse;
    }

    /** Entry i is {@code first[second[i]]}. */
    public static int[] compose(int[] first, int[] second) {
        return Arrays.stream(second).map(i -> first[i]).toArray();
    }

    @Override
    public int count() {
        return deviceTable.length / n;
    }

    @Override
    public int source(int p, int i) {
        return deviceTable[p * n + i];
    }

    @Override
    public Cursor cursor() {
        return new Cursor(deviceTable, p -> p * n);
    }

    /** SHA-256 of the table as little-endian 16-bit integers. */
    @Override
    public String fingerprint() {
        ByteBuffer bytes = ByteBuffer.allocate(2 * deviceTable.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asCharBuffer().put(deviceTable);
        return Digests.of(bytes.array());
    }
}
