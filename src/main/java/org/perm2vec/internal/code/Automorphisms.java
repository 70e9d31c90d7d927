package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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
        boolean shifts =
                isAutomorphism(IntStream.range(0, n).map(i -> (i + 1) % n).toArray());
        int doublings = 1;
        if (n > 1
                && n % 2 == 1
                && isAutomorphism(IntStream.range(0, n).map(i -> 2 * i % n).toArray())) {
            for (int factor = 2 % n; factor != 1; factor = 2 * factor % n) {
                doublings++;
            }
        }
        return PermutationTable.cyclic(n, doublings, shifts ? n : 1);
    }

    /**
     * The largest size of blocks such that shifting all of them alike is an automorphism. It is 1 if there is no other.
     */
    int circulantSize() {
        return IntStream.iterate(n, z -> z - 1)
                .filter(z -> z == 1 || (n % z == 0 && isAutomorphism(PermutationTable.blockShift(n, z, 1))))
                .findFirst()
                .orElseThrow();
    }

    /** Converts the user's permutations to the decoder's columns, and refuses any that is no automorphism. */
    List<int[]> checked(List<int[]> given, int[] columns) {
        List<int[]> checked = new ArrayList<>();
        int length = columns.length;
        for (int[] p : given) {
            String which = "row " + (checked.size() + 1);
            require(
                    p.length == length
                            && Arrays.stream(p)
                                            .filter(i -> i >= 0 && i < length)
                                            .distinct()
                                            .count()
                                    == length,
                    which + " is not a permutation of the code's " + length + " positions");
            int[] inner = IntStream.range(0, n).toArray();
            IntStream.range(0, length).forEach(i -> inner[columns[i]] = columns[p[i]]);
            require(
                    isAutomorphism(inner),
                    which + " is not an automorphism: it maps a codeword out of the code; check the column order");
            checked.add(inner);
        }
        return checked;
    }

    private boolean isAutomorphism(int[] permutation) {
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
