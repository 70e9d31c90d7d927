package org.perm2vec.internal.code;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Bits;

/** Finds and checks the permutations that map a code to itself. */
final class Automorphisms {
    private final int n;
    private final Syndromes syndromes;
    private final long[][] generator;

    Automorphisms(ParityCheck h, Encoder encoder) {
        n = h.n();
        syndromes = new Syndromes(h);
        generator = encoder.generator();
    }

    /** The cyclic shifts and the doublings i -> 2i mod n, each if the code admits them. */
    Permutations detect() {
        boolean shifts = holds(IntStream.range(0, n).map(i -> (i + 1) % n).toArray());
        int doublings = 1;
        if (n > 1
                && n % 2 == 1
                && holds(IntStream.range(0, n).map(i -> 2 * i % n).toArray())) {
            for (int factor = 2 % n; factor != 1; factor = 2 * factor % n) {
                doublings++;
            }
        }
        return Permutations.affine(n, doublings, shifts ? n : 1);
    }

    /** The group of the user's generators, each of which must be an automorphism. */
    Permutations span(List<int[]> generators) {
        for (int g = 0; g < generators.size(); g++) {
            int[] p = generators.get(g);
            if (p.length != n
                    || Arrays.stream(p).filter(i -> i >= 0 && i < n).distinct().count() != n) {
                throw new BadInputException(
                        "generator " + (g + 1) + " is not a permutation of the code's " + n + " positions");
            }
            if (!holds(p)) {
                throw new BadInputException("generator " + (g + 1)
                        + " is not an automorphism: it maps a codeword out of the code; check the column order");
            }
        }
        return Permutations.generatedBy(n, generators);
    }

    private boolean holds(int[] permutation) {
        long[] image = new long[Bits.stride(n)];
        for (long[] codeword : generator) {
            Arrays.fill(image, 0);
            for (int i = 0; i < n; i++) {
                if (Bits.get(codeword, 0, permutation[i])) {
                    Bits.flip(image, 0, i);
                }
            }
            if (!syndromes.isCodeword(image, 0)) {
                return false;
            }
        }
        return true;
    }
}
