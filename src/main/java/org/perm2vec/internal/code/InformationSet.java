package org.perm2vec.internal.code;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BitVector;

/**
 * The positions of u that carry information in a polar code, whose words are x = u·F^⊗m with F = [1 0; 1 1]. The other
 * positions are frozen at zero. Row i of F^⊗m has a one in each column whose bits are among those of i.
 *
 * <p>In the <i>partial order</i>, an index becomes more reliable on every channel if one of its zeros becomes a one, or
 * if a one moves to a higher place.
 *
 * @param bits do not modify
 */
public record InformationSet(int m, BitSet bits) implements Serializable {
    static final int MAX_LEVELS = 10;

    /**
     * What the code of a node in the decoding tree is. Successive cancellation splits a node only if it has no shortcut
     * for it.
     */
    public enum Node {
        RATE_0,
        RATE_1,
        REPETITION,
        SINGLE_PARITY_CHECK,
        SPLIT
    }

    static InformationSet of(int m, IntStream indices) {
        return new InformationSet(m, indices.collect(BitSet::new, BitSet::set, BitSet::or));
    }

    /** The k most reliable indices in 5G's sequence. */
    static InformationSet of5g(int m, int k) {
        return of(
                m,
                Arrays.stream(StandardTables.read("nr-polar.txt"))
                        .filter(i -> i < 1 << m)
                        .limit(k));
    }

    /** Every index that is at least as reliable as one of these, in the partial order. */
    static InformationSet above(int m, int[] least) {
        BitSet bits = of(m, Arrays.stream(least)).bits;
        // A step in the order leads to a larger index, so one pass finds them all.
        for (int i = bits.nextSetBit(0); i >= 0; i = bits.nextSetBit(i + 1)) {
            successors(m, i).forEach(bits::set);
        }
        return new InformationSet(m, bits);
    }

    /** The indices that are one step more reliable. */
    private static IntStream successors(int m, int i) {
        return IntStream.range(0, m)
                .filter(place -> (i >> place & 1) == 0 && (place == 0 || (i >> (place - 1) & 1) == 1))
                .map(place -> place == 0 ? i + 1 : i + (1 << (place - 1)));
    }

    /**
     * The information set of a code, if it is a polar code with its columns as they stand. F^⊗m is its own inverse, so
     * it turns a codeword into its u.
     */
    static Optional<InformationSet> of(Encoder encoder) {
        int n = encoder.generator().n();
        int m = Integer.numberOfTrailingZeros(n);
        if (n != 1 << m || m > MAX_LEVELS) {
            return Optional.empty();
        }
        BitSet used = new BitSet();
        for (BitVector row : encoder.generator().words()) {
            boolean[] u = new boolean[n];
            Arrays.stream(row.ones()).forEach(i -> u[i] = true);
            for (int half = 1; half < n; half *= 2) {
                for (int i = half; i < n; i = (i + 1) | half) {
                    u[i - half] ^= u[i];
                }
            }
            IntStream.range(0, n).filter(i -> u[i]).forEach(used::set);
        }
        return Optional.of(new InformationSet(m, used)).filter(set -> set.k() == encoder.k());
    }

    public int n() {
        return 1 << m;
    }

    public int k() {
        return bits.cardinality();
    }

    /** An index with its m bits in reverse order. */
    int reversed(int index) {
        return Integer.reverse(index) >>> (32 - m);
    }

    /** The information set of the same code with its columns in bit-reversed order. */
    InformationSet reversed() {
        return of(m, bits.stream().map(this::reversed));
    }

    /**
     * How many steps in the partial order lead out of the set. A set that was made for successive cancellation has few
     * or none.
     */
    long breaksOfOrder() {
        return bits.stream()
                .flatMap(i -> successors(m, i))
                .filter(i -> !bits.get(i))
                .count();
    }

    /** The minimum distance, which is the weight of the lightest row. */
    public int distance() {
        return 1 << bits.stream().map(Integer::bitCount).min().orElseThrow();
    }

    /** The set's rows of F^⊗m, in rising order. */
    ParityCheck generator() {
        return new ParityCheck(
                n(),
                bits.stream()
                        .mapToObj(row -> IntStream.range(0, n())
                                .filter(x -> (x & row) == x)
                                .toArray())
                        .toArray(int[][]::new));
    }

    /** One check for each frozen position, which says that u is zero there. */
    ParityCheck checks() {
        return new ParityCheck(
                n(),
                IntStream.range(0, n())
                        .filter(frozen -> !bits.get(frozen))
                        .mapToObj(frozen -> IntStream.range(0, n())
                                .filter(x -> (x & frozen) == frozen)
                                .toArray())
                        .toArray(int[][]::new));
    }

    /** The node that holds {@code length} positions of u from {@code at} on. */
    public Node node(int at, int length) {
        int count = bits.get(at, at + length).cardinality();
        if (count == 0 || count == length) {
            return count == 0 ? Node.RATE_0 : Node.RATE_1;
        }
        if (count == 1 && bits.get(at + length - 1)) {
            return Node.REPETITION;
        }
        return count == length - 1 && !bits.get(at) ? Node.SINGLE_PARITY_CHECK : Node.SPLIT;
    }
}
