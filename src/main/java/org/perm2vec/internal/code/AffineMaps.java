package org.perm2vec.internal.code;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The affine maps that preserve a polar code. Write a position's bits, inverted, as a point y of GF(2)^m. Row i of F^⊗m
 * is then the product of the coordinates at which i has zeros. So whether a step such as y[a] += y[b] maps the code to
 * itself can be read from the information set. These maps are the products of the steps that do. For a set that keeps
 * the partial order they are the block lower-triangular ones.
 *
 * <p>A map y → Ay + t is held as the m columns of A, called directions. Successive cancellation first pairs the
 * positions that differ by the last direction, then those that differ by the one before, and so on. Maps with the same
 * <i>chain</i> of pairings give it the same result.
 */
public final class AffineMaps {
    /** Sampling draws this many maps for each that it keeps, so it misses hardly any chain of a code that has few. */
    private static final int DRAWS = 8;

    private final int m;
    /** The coordinates that each direction may hold. */
    private final int[] allowed;
    /** The coordinates that t may hold. */
    private final int translations;
    /** The directions below this one lie within the decoder's shortcuts, where their order changes nothing. */
    private final int lowestPairing;

    public AffineMaps(InformationSet set) {
        m = set.m();
        allowed = IntStream.range(0, m).map(b -> 1 << b | steps(set, 1 << b)).toArray();
        translations = steps(set, 0);
        lowestPairing = IntStream.range(0, m)
                .filter(level -> IntStream.range(0, set.n() >> (level + 1))
                        .anyMatch(node -> set.node(node << (level + 1), 2 << level) == InformationSet.Node.SPLIT))
                .findFirst()
                .orElse(m);
    }

    /**
     * The mask of the coordinates to which {@code added} may be added. That is one coordinate's bit, or 0 for a
     * constant.
     */
    private static int steps(InformationSet set, int added) {
        return IntStream.range(0, set.m())
                .map(a -> 1 << a)
                .filter(a -> a != added
                        && set.bits().stream()
                                .allMatch(i -> (i & a) != 0 || set.bits().get((i | a) & ~added)))
                .sum();
    }

    /** The sizes of the runs of neighbouring coordinates that may be mixed freely, from the lowest bit up. */
    public List<Integer> blocks() {
        List<Integer> sizes = new ArrayList<>();
        for (int b = 0; b < m; b++) {
            boolean joins = b > 0 && (allowed[b] >> (b - 1) & allowed[b - 1] >> b & 1) == 1;
            sizes.add(joins ? sizes.removeLast() + 1 : 1);
        }
        return sizes;
    }

    /** How many of the directions, from the last one down, can change the result of successive cancellation. */
    public int pairings() {
        return m - lowestPairing;
    }

    /**
     * How many chains the blocks allow. Each step may take any direction among its block's coordinates that are left.
     */
    public double chains() {
        double chains = 1;
        int level = 0;
        for (int block : blocks()) {
            for (int left = 1; left <= block; left++) {
                chains *= level++ < lowestPairing ? 1 : (1 << left) - 1;
            }
        }
        return chains;
    }

    /** Writes the permutation of a map to {@code sources}, from {@code at} on. */
    public static void expand(int[] directions, int translation, char[] sources, int at) {
        int last = (1 << directions.length) - 1;
        int first = last ^ translation;
        for (int direction : directions) {
            first ^= direction;
        }
        sources[at] = (char) first;
        for (int b = 0; b < directions.length; b++) {
            for (int i = 0, half = 1 << b; i < half; i++) {
                sources[at + half + i] = (char) (sources[at + i] ^ directions[b]);
            }
        }
    }

    /**
     * The identity and a fixed sample of the maps, n·m at most. Every chain that was found comes once before any chain
     * comes twice.
     */
    PermutationTable sample() {
        record Drawn(int[] directions, int translation, int turn) {}
        int n = 1 << m;
        // java.util.Random is specified to the bit, so stored models and datasets keep their numbering.
        Random random = new Random(m);
        Set<List<Object>> seen = new HashSet<>();
        Map<IntBuffer, Integer> turns = new HashMap<>();
        List<Drawn> drawn = new ArrayList<>();
        for (int draw = 0; draw < DRAWS * n * m && turns.size() < n * m; draw++) {
            int[] directions =
                    draw == 0 ? IntStream.range(0, m).map(b -> 1 << b).toArray() : draw(random);
            int translation = draw == 0 ? 0 : random.nextInt(n) & translations;
            if (seen.add(List.of(IntBuffer.wrap(directions), translation))) {
                drawn.add(new Drawn(directions, translation, turns.merge(chain(directions), 1, Integer::sum)));
            }
        }
        drawn.sort(Comparator.comparingInt(Drawn::turn));
        char[] table = new char[Math.min(drawn.size(), n * m) * n];
        for (int p = 0; p * n < table.length; p++) {
            expand(drawn.get(p).directions(), drawn.get(p).translation(), table, p * n);
        }
        return new PermutationTable(n, table);
    }

    /**
     * A fixed sequence of maps without translations, as their directions, for a decoder that has used up the sample.
     */
    public Stream<int[]> beyondSample() {
        Random random = new Random(-m);
        return Stream.generate(() -> draw(random));
    }

    /** The directions with the fewest choices go first, since the others could use those up. */
    private int[] draw(Random random) {
        int[] directions = new int[m];
        int[] span = new int[m];
        for (int choices = 1; choices <= m; choices++) {
            for (int b = 0; b < m; b++) {
                while (directions[b] == 0 && Integer.bitCount(allowed[b]) == choices) {
                    int direction = random.nextInt(1 << m) & allowed[b];
                    directions[b] = extend(span, direction) == 0 ? 0 : direction;
                }
            }
        }
        return directions;
    }

    /**
     * Adds a vector to a basis that is indexed by the highest bit. Returns the least vector that differs from it by a
     * sum of the earlier ones.
     */
    private static int extend(int[] span, int vector) {
        int rest = vector;
        for (int b = span.length - 1; b >= 0; b--) {
            rest ^= (rest >> b & 1) * span[b];
        }
        if (rest != 0) {
            span[31 - Integer.numberOfLeadingZeros(rest)] = rest;
        }
        return rest;
    }

    private IntBuffer chain(int[] directions) {
        int[] span = new int[m];
        int[] chain = new int[pairings()];
        for (int j = 0; j < chain.length; j++) {
            chain[j] = extend(span, directions[m - 1 - j]);
        }
        return IntBuffer.wrap(chain);
    }

    /**
     * A key that is equal for two permutations that must give successive cancellation the same result. A permutation
     * that is not affine is its own key.
     */
    IntBuffer chainOf(int[] permutation) {
        int[] directions = IntStream.range(0, m)
                .map(b -> permutation[1 << b] ^ permutation[0])
                .toArray();
        for (int i = 1; i < permutation.length; i++) {
            if (permutation[i] != (permutation[i & (i - 1)] ^ directions[Integer.numberOfTrailingZeros(i)])) {
                return IntBuffer.wrap(permutation);
            }
        }
        return chain(directions);
    }
}
