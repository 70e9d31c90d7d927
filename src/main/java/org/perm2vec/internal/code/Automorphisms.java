package org.perm2vec.internal.code;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.BitVector;

/** Finds and checks the permutations that map a code to itself. */
final class Automorphisms {
    private final int n;
    private final Syndromes syndromes;
    private final BitVector[] generator;

    Automorphisms(ParityCheck h, Encoder encoder) {
        n = h.n();
        syndromes = new Syndromes(h);
        generator = encoder.generator().words();
    }

    /** The cyclic shifts and the doublings i -> 2i mod n, each if the code admits them. */
    Group detect() {
        boolean shifts = holds(IntStream.range(0, n).map(i -> (i + 1) % n).toArray());
        int doublings = 1;
        if (n > 1
                && n % 2 == 1
                && holds(IntStream.range(0, n).map(i -> 2 * i % n).toArray())) {
            for (int factor = 2 % n; factor != 1; factor = 2 * factor % n) {
                doublings++;
            }
        }
        return PermutationTable.cyclic(n, doublings, shifts ? n : 1);
    }

    /** The group of the user's generators, each of which must be an automorphism. */
    Group span(List<int[]> generators) {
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
        return PermutationTable.generatedBy(n, generators);
    }

    private boolean holds(int[] permutation) {
        BitVector image = new BitVector(n);
        for (BitVector codeword : generator) {
            image.clear();
            for (int i = 0; i < n; i++) {
                if (codeword.get(permutation[i])) {
                    image.flip(i);
                }
            }
            if (!syndromes.isCodeword(image)) {
                return false;
            }
        }
        return true;
    }
}
